package org.qosbind.internal.planning.paper;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qosbind.internal.evaluation.Formulas;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.lp.Optimum;
import org.qosbind.internal.planning.constraints.Assessment;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Problem;

/** Policies that give each task one candidate. Thread-safe. */
public final class StaticBindings {
  private static final double MOST_TO_LIST = 1e6;
  private static final int FEW_TASKS = 12;
  private static final Duration LIMIT = Duration.ofSeconds(10);

  private final Relaxation relaxation;
  private final WorkingBinding working;

  /** For each task, in rising order, the candidates that a feasible binding could take. */
  private final int[][] options;

  /** A proven lower bound on the loss of a feasible binding; infinite if there is none. */
  private double bound = Double.POSITIVE_INFINITY;

  private StaticBindings(Relaxation relaxation) {
    this.relaxation = relaxation;
    working = new WorkingBinding(relaxation);
    options = relaxation.compiled.domains.stream().map(StaticBindings::alone).toArray(int[][]::new);
  }

  /**
   * The best binding found within the constraints. Up to a million bindings, that is the optimum;
   * beyond, its gap says how much better another could be.
   */
  public static Optional<Plan.Solved> best(Problem problem) {
    StaticBindings search = new StaticBindings(new Relaxation(problem, LIMIT, 0));
    search.repair();
    search.list();
    return search.found();
  }

  /** The best feasible combination of the relaxed policy: the paper's method, with no repair. */
  public static Optional<Plan.Solved> derived(Problem problem, long seed) {
    StaticBindings search = new StaticBindings(new Relaxation(problem, LIMIT, seed));
    search.derive();
    return search.found();
  }

  /** The same after local repair, with no listing however few the bindings are. */
  public static Optional<Plan.Solved> repaired(Problem problem, long seed) {
    StaticBindings search = new StaticBindings(new Relaxation(problem, LIMIT, seed));
    search.repair();
    return search.found();
  }

  /** A binding for another search to start from. */
  public static Optional<int[]> seed(Problem problem, Duration limit) {
    StaticBindings search = new StaticBindings(new Relaxation(problem, limit, 0));
    if (Arrays.stream(search.options).allMatch(options -> options.length > 0)) {
      search.repair();
    }
    return search.working.best();
  }

  /** The best binding found. With {@code exact}, branch and bound then closes the gap. */
  public static Plan plan(Relaxation relaxation, boolean exact) {
    StaticBindings search = new StaticBindings(relaxation);
    for (int task = 0; task < search.options.length; task++) {
      if (search.options[task].length == 0) {
        throw new PlanningException(
            "task '%s': minShare and maxShare let no candidate take all calls, so there is no static binding. Use a method that mixes candidates."
                .formatted(relaxation.compiled.problem.tasks().get(task).id()));
      }
    }
    search.repair();
    if (!exact) {
      search.list();
    }
    if (exact && search.isOpen()) {
      search.bound = Math.max(search.bound, IntegerProgram.solve(search.working, search.options));
    }
    Optional<Plan.Solved> found = search.found();
    return found.isPresent() ? found.get() : relaxation.none(!search.isOpen());
  }

  /** The candidates that share limits allow to take all calls. */
  private static int[] alone(Domain domain) {
    IntStream all = IntStream.range(0, domain.size());
    return all.filter(j -> domain.isFree() || Assessment.allows(domain, Mix.only(j))).toArray();
  }

  private boolean isOpen() {
    return bound < working.bestLoss() - WorkingBinding.GAIN;
  }

  private Optional<Optimum> derive() {
    if (!Combinations.narrow(working, options)) {
      return Optional.empty();
    }
    Optional<Optimum> relaxed = relaxation.solve(relaxation.implied());
    if (relaxed.isEmpty()) {
      return relaxed;
    }
    bound = relaxed.get().bound();
    Optimum start = relaxed.get();
    if (!IntStream.range(0, relaxation.terms.size()).allMatch(relaxation::implies)) {
      // The relaxation knows nothing of a percentage, so its policy can be far from keeping it.
      start = new Refinement(relaxation).refine(Method.TIGHTEN, start).orElse(start);
    }
    Combinations.derive(working, start.policy());
    return Optional.of(new Optimum(start.policy(), bound, start.prices()));
  }

  private void repair() {
    Optional<Optimum> relaxed = derive();
    if (relaxed.isPresent()) {
      if (options.length > FEW_TASKS) {
        deriveAboveFloors(relaxed.get().policy());
      }
      new Repair(working, options).run(relaxed.get());
    }
  }

  /**
   * The least value over many tasks rises only if they all change at once, which no local move
   * does. So this also derives from policies whose every candidate is above a floor, for a few
   * floors near the relaxed policy's least mean.
   */
  private void deriveAboveFloors(List<Mix> policy) {
    for (double below : new double[] {0, 0.02, 0.06}) {
      int[][] above = options.clone();
      for (Attribute attribute : relaxation.compiled.problem.goals().weights().keySet()) {
        if (attribute.aggregation() == Aggregation.MIN && isRaised(attribute)) {
          Quantity least = relaxation.compiled.quantity(attribute, Formulas.View.MEAN);
          double level = least.at(policy);
          double lowest = least.formula().evaluate(relaxation.compiled.values(attribute).lowest());
          double floor = level - (below + 1e-9) * (level - lowest);
          Arrays.setAll(above, task -> atLeast(floor, above[task], least.values()[task]));
        }
      }
      if (Arrays.deepEquals(above, options) || relaxation.isLate()) {
        return;
      }
      Optional<Optimum> relaxed = relaxation.solveAmong(above);
      if (relaxed.isPresent() && relaxed.get().bound() < working.bestLoss()) {
        Combinations.derive(working, relaxed.get().policy());
        new Repair(working, above).run(relaxed.get());
      }
    }
  }

  private boolean isRaised(Attribute attribute) {
    return attribute.higherIsBetter()
        && relaxation.compiled.problem.goals().weights().getOrDefault(attribute, 0.0) > 0;
  }

  /** The candidates that reach the floor, or all if none does. */
  private static int[] atLeast(double floor, int[] candidates, double[] values) {
    int[] kept = Arrays.stream(candidates).filter(j -> values[j] >= floor).toArray();
    return kept.length > 0 ? kept : candidates;
  }

  private void list() {
    if (isOpen()
        && Combinations.count(options) <= MOST_TO_LIST
        && Combinations.list(working, options)) {
      bound = working.bestLoss();
    }
  }

  private Optional<Plan.Solved> found() {
    return working.best().map(binding -> relaxation.solved(Mix.of(binding), bound));
  }
}
