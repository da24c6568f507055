package org.qosbind.internal.planning.bindings;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.ColumnGeneration;
import org.qosbind.internal.lp.Optimum;
import org.qosbind.internal.planning.constraints.Answer;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ConstraintCheck;
import org.qosbind.internal.planning.constraints.InstanceConstraint;
import org.qosbind.internal.planning.constraints.LinearConstraint;
import org.qosbind.internal.planning.constraints.Search;
import org.qosbind.internal.planning.constraints.Utility;
import org.qosbind.internal.planning.paper.StaticBindings;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Scope;

/**
 * Finds mixes of whole bindings, for promises about single instances. With one candidate for every
 * task chosen together, {@code always} only limits which bindings there are, and a percentage is
 * linear in their shares.
 */
public final class WholeBindings implements Search {
  private static final Duration SEED_TIME = Duration.ofSeconds(1);

  private final CompiledProblem space;
  private final BooleanSupplier timeIsUp;

  /** Bindings that a search must not miss, such as those of the closest mix. */
  private final List<int[]> seeds = new ArrayList<>();

  private boolean proved;

  public WholeBindings(CompiledProblem space, BooleanSupplier timeIsUp) {
    this.space = space;
    this.timeIsUp = timeIsUp;
  }

  @Override
  public Optional<Answer> best(List<Constraint> constraints) {
    boolean chance =
        ConstraintCheck.all(space, constraints).stream()
            .anyMatch(
                check ->
                    check instanceof InstanceConstraint p && p.allowance() > 0 && !p.isCertain());
    if (chance && !timeIsUp.getAsBoolean()) {
      // Pricing is only a heuristic then, and the mix should be no worse than one binding.
      StaticBindings.seed(space.problem.withConstraints(constraints), SEED_TIME)
          .ifPresent(seeds::add);
    }
    return solve(Utility.of(space).losses(), constraints);
  }

  @Override
  public Optional<PolicyMixture> any(List<Constraint> constraints) {
    return solve(List.of(), constraints).map(Answer::lottery);
  }

  private Optional<Answer> solve(List<Term> losses, List<Constraint> constraints) {
    OptionalDouble floor = floor(losses, constraints);
    if (floor.isEmpty()) {
      proved = true;
      return Optional.empty();
    }
    BindingMix mix = mix(losses, constraints);
    Optional<Answer> answer = mix.solve(floor.getAsDouble());
    proved = mix.proved();
    return answer;
  }

  /**
   * A bound on the loss for percentages, where pricing proves little. Empty if there is no policy.
   */
  private OptionalDouble floor(List<Term> losses, List<Constraint> constraints) {
    if (constraints.stream().noneMatch(c -> c.scope() instanceof Scope.Percent)) {
      return OptionalDouble.of(0);
    }
    List<Term> implied = space.terms(List.of());
    for (ConstraintCheck check : ConstraintCheck.all(space, constraints)) {
      if (check instanceof InstanceConstraint promise) {
        promise.implied().ifPresent(implied::add);
      } else {
        implied.add(((LinearConstraint) check).term);
      }
    }
    return ColumnGeneration.solve(space.domains, losses, implied).stream()
        .mapToDouble(Optimum::bound)
        .findAny();
  }

  /** An {@code always} gives way only if no binding keeps it. */
  @Override
  public PolicyMixture closest(List<Constraint> constraints) {
    BindingMix mix = mix(List.of(), constraints);
    PolicyMixture closest =
        mix.leastBreach().orElseGet(() -> beyondAlways(mix.closestToAlways(), constraints));
    for (PolicyMixture.Ticket ticket : closest.tickets()) {
      seeds.add(ticket.policy().stream().mapToInt(only -> only.candidates()[0]).toArray());
    }
    return closest;
  }

  private PolicyMixture beyondAlways(int[] binding, List<Constraint> constraints) {
    PolicyMixture alone = PolicyMixture.of(Mix.of(binding));
    List<Constraint> loosened = new ArrayList<>();
    for (ConstraintCheck check : ConstraintCheck.all(space, constraints)) {
      Constraint stated = check.constraint();
      boolean broken = stated.scope() instanceof Scope.Always && !check.holds(alone);
      loosened.add(broken ? stated.withBound(check.value(alone)) : stated);
    }
    seeds.add(binding);
    return mix(List.of(), loosened).leastBreach().orElse(alone);
  }

  @Override
  public boolean proved() {
    return proved;
  }

  private BindingMix mix(List<Term> losses, List<Constraint> constraints) {
    BindingMix mix =
        new BindingMix(space, losses, ConstraintCheck.all(space, constraints), timeIsUp);
    seeds.forEach(mix::seed);
    return mix;
  }
}
