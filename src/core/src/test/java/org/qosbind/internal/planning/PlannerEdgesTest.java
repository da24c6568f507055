package org.qosbind.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.planning.Problems.SLOW;
import static org.qosbind.internal.planning.Problems.candidate;
import static org.qosbind.internal.problem.Attribute.AVAILABILITY;
import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;
import static org.qosbind.internal.problem.Scope.MEAN;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Node;

class PlannerEdgesTest {
  private final Problems p = new Problems();

  @Test
  void aFloorOfZeroAdmitsAProductTooSmallForADouble() {
    int body = p.task("a", available("flaky", 1, 0.9), available("sure", 2, 1));
    p.weigh(COST, 1).atLeast("k", MEAN, AVAILABILITY, 0);
    Plan.Solved plan = p.solve(p.add(new Node.Loop("again", body, 1, 100_000)));

    assertThat(plan.policy().of("a")).containsOnlyKeys("flaky");
  }

  @Test
  void aCeilingOfZeroOnAProductAdmitsAFactorOfZero() {
    p.weigh(COST, 1).atMost("k", MEAN, AVAILABILITY, 0);
    Plan.Solved plan = p.solve(p.task("a", available("up", 1, 0.5), available("down", 2, 0)));

    assertThat(plan.policy().of("a")).containsOnlyKeys("down");
  }

  @Test
  void anOutlierDoesNotLoosenABoundOfZero() {
    p.weigh(RESPONSE_TIME, 1).atMost("k", MEAN, COST, 0);
    int root =
        p.task("a", candidate("free", 0, 9), candidate("low", 1e-3, 1), candidate("gold", 1e7, 0));

    assertThat(p.solve(root).policy().of("a")).containsOnlyKeys("free");
  }

  @Test
  void theNearestAvailabilityKeepsTheDigitsAfterItsNines() {
    p.weigh(COST, 1).atLeast("k", MEAN, AVAILABILITY, 1);
    Plan plan = Planner.plan(p.problem(p.task("a", available("only", 1, 0.99999995))));

    assertThat(((Plan.Infeasible) plan).explanation()).endsWith(">= 0.99999995).");
  }

  @Test
  void aGuessAtAnUnknownTimeDoesNotRefuseTheModel() {
    p.weigh(COST, 1).atMost("k", MEAN, RESPONSE_TIME, 100);
    Plan.Solved plan = p.solve(p.task("a", SLOW, candidate("new", Map.of("cost", 2.0))));

    assertThat(plan.policy().share("a", "new")).isPositive();
    assertThat(plan.warnings()).singleElement().asString().contains("'new'");
  }

  @Test
  void aCeilingThatOnlyASteadyCandidateKeepsIsNotRefused() {
    p.weigh(COST, 1).atMost("speed", MEAN, RESPONSE_TIME, 100).atMost("budget", MEAN, COST, 6);

    assertThat(p.solve(steadyBesideFixed()).policy().of("b")).containsOnlyKeys("steady");
  }

  @Test
  void aSteadyCandidateIsPreferredToADearerOneThatIsNeedlesslyFast() {
    p.weigh(COST, 1).atMost("speed", MEAN, RESPONSE_TIME, 101);

    assertThat(p.solve(steadyBesideFixed()).expected().get("cost")).isLessThanOrEqualTo(6);
  }

  /** Half fast and half slow is as quick as steady on average, and cheaper. */
  private int steadyBesideFixed() {
    return p.and(
        p.task("a", candidate("only", 0, 100)),
        p.task(
            "b", candidate("fast", 10, 0), candidate("steady", 6, 100), candidate("slow", 0, 200)));
  }

  private static Candidate available(String id, double cost, double availability) {
    return candidate(id, Map.of("cost", cost, "availability", availability));
  }
}
