package org.qosbind.benchmarks.paper;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.qosbind.benchmarks.Sample;
import org.qosbind.benchmarks.Table;
import org.qosbind.benchmarks.Workflows;
import org.qosbind.benchmarks.Workflows.Quality;
import org.qosbind.benchmarks.Workflows.Shape;
import org.qosbind.internal.planning.Methods;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.planning.paper.StaticBindings;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

/** The ways to keep a promise about time, side by side on the same problems. */
final class MethodComparison {
  private static final Duration LIMIT = Duration.ofSeconds(2);
  private static final List<Method> METHODS =
      List.of(Method.STATIC, Method.TIGHTEN, Method.PENALISE, Method.COMBINED, Method.BINDINGS);

  /** Utility is relative to whole bindings, and time to the long-run solve of the same problem. */
  private record Results(Sample utility, Sample time, Sample rounds, Sample gap) {}

  private final Map<Method, Results> results = new EnumMap<>(Method.class);
  private final Sample longRunMillis = new Sample();

  private MethodComparison(Workflows family, Scope scope, int firstSeed, int problems) {
    for (int seed = firstSeed; longRunMillis.size() < problems; seed++) {
      Problem longRun = family.problem(seed, 0.4 + Math.floorMod(seed, 4) / 10.0);
      if (Planner.plan(longRun) instanceof Plan.Solved plan
          && plan.constraints().get(0).shadowPrice() > 0) {
        compare(longRun, scope, seed);
      }
    }
  }

  private void compare(Problem longRun, Scope scope, int seed) {
    List<Constraint> constraints = new ArrayList<>(longRun.goals().constraints());
    constraints.set(0, constraints.get(0).withScope(scope));
    Problem problem = longRun.withConstraints(constraints);
    // Any method should then find a policy, so that no time goes into explaining a conflict.
    if (StaticBindings.derived(problem, seed).or(() -> StaticBindings.best(problem)).isEmpty()) {
      return;
    }
    Sample base = new Sample();
    for (int run = 0; run < 3; run++) {
      double started = cpuNanos();
      Planner.plan(longRun);
      base.add(cpuNanos() - started);
    }
    longRunMillis.add(base.median() / 1e6);
    Map<Method, Double> utilities = new EnumMap<>(Method.class);
    for (Method method : METHODS) {
      double started = cpuNanos();
      Methods.Outcome outcome = Methods.plan(problem, method, LIMIT, seed);
      of(method).time().add((cpuNanos() - started) / base.median());
      if (outcome.plan() instanceof Plan.Solved plan) {
        if (!plan.holds()) {
          throw new IllegalStateException(method + " breaks a constraint, with seed " + seed);
        }
        utilities.put(method, plan.utility());
        of(method).rounds().add(outcome.rounds());
        of(method).gap().add(plan.gap() / plan.utility());
      }
    }
    Double whole = utilities.get(Method.BINDINGS);
    if (whole != null) {
      utilities.forEach((method, utility) -> of(method).utility().add(utility / whole));
    }
  }

  /** Every method runs on the calling thread, whose own time other work hardly disturbs. */
  private static double cpuNanos() {
    return (double) ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  private Results of(Method method) {
    return results.computeIfAbsent(
        method, key -> new Results(new Sample(), new Sample(), new Sample(), new Sample()));
  }

  static Table run(int problems, int mostTasks) {
    Table table =
        new Table(
            "Methods",
            "Problems",
            "Method",
            "Found",
            "Utility",
            "Rounds",
            "Median time",
            "Worst time",
            "Mean gap",
            "Worst gap");
    add(table, family(5, 5, Shape.NESTED), Scope.ALWAYS, problems);
    add(table, family(5, 5, Shape.NESTED), new Scope.Percent(0.99), problems);
    if (mostTasks >= 40) {
      add(table, family(40, 80, Shape.SEQUENCE), Scope.ALWAYS, (problems + 1) / 2);
      add(table, family(40, 80, Shape.NESTED), Scope.ALWAYS, (problems + 1) / 2);
    }
    return table;
  }

  private static Workflows family(int tasks, int candidates, Shape shape) {
    return new Workflows(tasks, candidates, shape, Quality.CORRELATED, 4, 3);
  }

  private static void add(Table table, Workflows family, Scope scope, int problems) {
    // Other problems first, to warm the JVM up.
    new MethodComparison(family, scope, 1_000_000, (problems + 3) / 4);
    MethodComparison point = new MethodComparison(family, scope, 0, problems);
    String setting =
        "%s %s, `%s` (long run: %s ms)"
            .formatted(
                Experiments.size(family),
                Experiments.name(family.shape()),
                scope,
                Table.number(point.longRunMillis.median(), 1));
    for (Method method : METHODS) {
      Results of = point.of(method);
      table.row(
          method == METHODS.get(0) ? setting : "",
          Experiments.name(method),
          of.rounds().size() + "/" + problems,
          Table.percent(of.utility().mean(), 2),
          Table.number(of.rounds().mean(), 1),
          Table.number(of.time().median(), 1) + "x",
          Table.number(of.time().max(), 0) + "x",
          Table.percent(of.gap().mean(), 2),
          Table.percent(of.gap().max(), 2));
    }
  }
}
