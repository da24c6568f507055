package org.qosbind.benchmarks.solvers;

import org.qosbind.benchmarks.Sample;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;

/** The median time and allocation from problem to policy, with nothing kept between runs. */
record ColdPlan(double millis, double megabytes, Plan.Solved plan) {

  /** Plans three times, and on until the budget is spent. */
  static ColdPlan of(Problem problem, double budgetMillis) {
    Sample times = new Sample();
    Sample memory = new Sample();
    Stopwatch all = new Stopwatch();
    Plan plan;
    do {
      Stopwatch watch = new Stopwatch();
      plan = Planner.plan(problem);
      times.add(watch.millis());
      memory.add(watch.megabytes());
    } while (times.size() < 3 || all.millis() < budgetMillis);
    return new ColdPlan(times.median(), memory.median(), Variant.solved(plan));
  }
}
