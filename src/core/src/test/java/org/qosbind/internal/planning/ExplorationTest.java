package org.qosbind.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.planning.Problems.candidate;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;

class ExplorationTest {
  @Test
  void aWatchedCandidateThatTiesDoesNotDisplaceTheOneInUse() {
    Problems problems = new Problems().weigh(Attribute.COST, 1).weigh(Attribute.RESPONSE_TIME, 1);
    Candidate cheap = candidate("cheap", 1, 80);
    Candidate fast = candidate("fast", 2, 30);
    Problem problem = problems.problem(problems.task("t", cheap, fast));
    // "cheap" has slowed down, and may recover.
    var measured = Map.of(new Place("t", "cheap"), candidate("cheap", 1, 10).qos());

    // Both have the utility 0.5, so a solver may return either one each time.
    Plan.Solved plan =
        Exploration.plan(
            new PlanningInput(problem, Set.of(), measured),
            0.02,
            posed ->
                Planner.leastBreach(
                    posed.equals(problem) ? only(posed, "fast") : favourFloors(posed)));

    assertThat(plan.policy().share("t", "fast")).isCloseTo(0.98, within(1e-9));
  }

  private static Problem only(Problem problem, String id) {
    return problem.mapTasks(task -> task.map(c -> c.id().equals(id) ? c.withShares(1, 1) : c));
  }

  /** Breaks the tie in favour of a candidate that has a floor. */
  private static Problem favourFloors(Problem problem) {
    return problem.mapTasks(
        task -> task.map(c -> c.minShare() > 0 ? c.withShares(c.maxShare(), c.maxShare()) : c));
  }
}
