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

  private final CompiledProblem compiled;
  private final BooleanSupplier timeIsUp;

  /** Bindings that a search must not miss, such as those of the closest mix. */
  private final List<int[]> seeds = new ArrayList<>();

  private boolean proved;

  public WholeBindings(CompiledProblem compiled, BooleanSupplier timeIsUp) {
    this.compiled = compiled;
    this.timeIsUp = timeIsUp;
  }

  @Override
  public Optional<Answer> best(List<Constraint> constraints) {
    boolean chance =
        ConstraintCheck.all(compiled, constraints).stream()
            .anyMatch(
                check ->
                    check instanceof InstanceConstraint p && p.allowance() > 0 && !p.isCertain());
    if (chance && !timeIsUp.getAsBoolean()) {
      // With chance in play, pricing may miss good bindings. Starting from the best static one
      // keeps the mix from being worse than that.
      StaticBindings.seed(compiled.problem.withConstraints(constraints), SEED_TIME)
          .ifPresent(seeds::add);
    }
    return solve(Utility.of(compiled).losses(), constraints);
  }

  @Override
  public Optional<PolicyMixture> any(List<Constraint> constraints) {
    return solve(List.of(), constraints).map(Answer::mixture);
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
   * A lower bound on the loss from the linear limits that percentages imply, since pricing proves
   * little about them. Empty if those limits are infeasible.
   */
  private OptionalDouble floor(List<Term> losses, List<Constraint> constraints) {
    if (constraints.stream().noneMatch(c -> c.scope() instanceof Scope.Percent)) {
      return OptionalDouble.of(0);
    }
    List<Term> implied = compiled.terms(List.of());
    for (ConstraintCheck check : ConstraintCheck.all(compiled, constraints)) {
      if (check instanceof InstanceConstraint promise) {
        promise.implied().ifPresent(implied::add);
      } else {
        implied.add(((LinearConstraint) check).term);
      }
    }
    return ColumnGeneration.solve(compiled.domains, losses, implied).stream()
        .mapToDouble(Optimum::bound)
        .findAny();
  }

  /** Breaks an {@code always} only if no binding is found that keeps it. */
  @Override
  public PolicyMixture closest(List<Constraint> constraints) {
    BindingMix mix = mix(List.of(), constraints);
    PolicyMixture closest =
        mix.leastBreach().orElseGet(() -> beyondAlways(mix.closestToAlways(), constraints));
    for (PolicyMixture.Component component : closest.components()) {
      seeds.add(component.policy().stream().mapToInt(only -> only.candidates()[0]).toArray());
    }
    return closest;
  }

  private PolicyMixture beyondAlways(int[] binding, List<Constraint> constraints) {
    PolicyMixture alone = PolicyMixture.of(Mix.of(binding));
    List<Constraint> loosened = new ArrayList<>();
    for (ConstraintCheck check : ConstraintCheck.all(compiled, constraints)) {
      Constraint stated = check.constraint();
      loosened.add(stated.scope() instanceof Scope.Always ? check.loosenedFor(alone) : stated);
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
        new BindingMix(compiled, losses, ConstraintCheck.all(compiled, constraints), timeIsUp);
    seeds.forEach(mix::seed);
    return mix;
  }
}
