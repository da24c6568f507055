package org.qosbind.benchmarks.solvers;

import java.util.Comparator;
import java.util.Map;
import java.util.SplittableRandom;
import org.qosbind.benchmarks.Sample;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.constraints.WarmStart;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** Planning again after one candidate's response time has changed. */
final class Replanning {
  private static final String TIME = Attribute.RESPONSE_TIME.name();

  private Replanning() {}

  /**
   * The median time of a cold plan over that of a re-plan. Each change builds on the last, so no
   * problem comes twice.
   *
   * @param used whether a task's busiest candidate gets slower, or an idle one faster
   */
  static double speedUp(Problem start, boolean used, int changes) {
    SplittableRandom random = new SplittableRandom(1);
    Sample cold = new Sample();
    Sample again = new Sample();
    WarmStart warm = new WarmStart();
    Problem problem = start;
    Plan.Solved plan = Variant.solved(Planner.plan(problem, warm));
    for (int i = 0; i < changes; i++) {
      Task task = problem.tasks().get(random.nextInt(problem.tasks().size()));
      Task changed = changed(task, plan.policy(), used);
      problem = problem.mapTasks(old -> old.id().equals(task.id()) ? changed : old);
      Stopwatch watch = new Stopwatch();
      plan = Variant.solved(Planner.plan(problem, warm));
      Solve replan = new Solve(watch.millis(), plan.utility());
      watch = new Stopwatch();
      Plan.Solved fresh = Variant.solved(Planner.plan(problem));
      cold.add(watch.millis());
      again.add(replan.millis());
      replan.check(fresh.utility(), "A re-plan");
    }
    return cold.median() / again.median();
  }

  private static Task changed(Task task, Policy policy, boolean used) {
    Comparator<Candidate> byShare =
        Comparator.comparingDouble(c -> policy.share(task.id(), c.id()));
    Candidate chosen =
        task.candidates().stream().max(used ? byShare : byShare.reversed()).orElseThrow();
    double time = chosen.qos().get(TIME) * (used ? 1.3 : 0.7);
    Candidate changed = chosen.withQos(chosen.qos().with(Map.of(TIME, time)));
    return task.map(old -> old.id().equals(chosen.id()) ? changed : old);
  }
}
