package org.qosbind.internal.planning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import org.qosbind.internal.planning.lp.ColumnGeneration;
import org.qosbind.internal.planning.lp.Mix;
import org.qosbind.internal.planning.lp.Optimum;
import org.qosbind.internal.planning.lp.Term;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Scope;

/**
 * Finds mixes of whole bindings, for promises about single instances. With one candidate for every
 * task chosen together, {@code always} only limits which bindings there are, and a percentage is
 * linear in their shares.
 */
final class WholeBindings implements Search {
  private static final Duration SEED_TIME = Duration.ofSeconds(1);

  private final Space space;
  private final BooleanSupplier timeIsUp;

  /** Bindings that a search must not miss, such as those of the closest mix. */
  private final List<int[]> seeds = new ArrayList<>();

  private boolean proved;

  WholeBindings(Space space, BooleanSupplier timeIsUp) {
    this.space = space;
    this.timeIsUp = timeIsUp;
  }

  @Override
  public Optional<Answer> best(List<Constraint> constraints) {
    boolean chance =
        Check.all(space, constraints).stream()
            .anyMatch(
                check ->
                    check instanceof Promise p
                        && p.allowance() > 0
                        && !Precautions.isCertain(space, p));
    if (chance && !timeIsUp.getAsBoolean()) {
      // Pricing is only a heuristic then, and the mix should be no worse than one binding.
      StaticBindings.seed(space.problem.withConstraints(constraints), SEED_TIME)
          .ifPresent(seeds::add);
    }
    return solve(Utility.of(space).losses(), constraints);
  }

  @Override
  public Optional<Lottery> any(List<Constraint> constraints) {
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
    List<Term> implied = new ArrayList<>(space.ruleTerms());
    for (Check check : Check.all(space, constraints)) {
      if (check instanceof Promise promise) {
        promise.implied().ifPresent(implied::add);
      } else {
        implied.add(((Limit) check).term);
      }
    }
    return ColumnGeneration.solve(space.domains, losses, implied).stream()
        .mapToDouble(Optimum::bound)
        .findAny();
  }

  /** An {@code always} gives way only if no binding keeps it. */
  @Override
  public Lottery closest(List<Constraint> constraints) {
    BindingMix mix = mix(List.of(), constraints);
    Lottery closest =
        mix.leastBreach().orElseGet(() -> beyondAlways(mix.closestToAlways(), constraints));
    for (Lottery.Ticket ticket : closest.tickets()) {
      seeds.add(ticket.policy().stream().mapToInt(only -> only.candidates()[0]).toArray());
    }
    return closest;
  }

  private Lottery beyondAlways(int[] binding, List<Constraint> constraints) {
    Lottery alone = Lottery.of(Mix.of(binding));
    List<Constraint> loosened = new ArrayList<>();
    for (Check check : Check.all(space, constraints)) {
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
    BindingMix mix = new BindingMix(space, losses, Check.all(space, constraints), timeIsUp);
    seeds.forEach(mix::seed);
    return mix;
  }
}
