package org.qosbind.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.planning.Problems.FAST;
import static org.qosbind.internal.planning.Problems.SLOW;
import static org.qosbind.internal.planning.Problems.candidate;
import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.REPUTATION;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;
import static org.qosbind.internal.problem.Attribute.THROUGHPUT;
import static org.qosbind.internal.problem.Scope.MEAN;
import static org.qosbind.internal.problem.Scope.ROUTE;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Node;

class PlannerTest {
  private final Problems p = new Problems();

  @Test
  void mixesAFastAndACheapCandidateHalfAndHalf() {
    Plan.Solved plan = p.weigh(COST, 1).atMost("k", MEAN, RESPONSE_TIME, 100).solve(p.task("a"));

    assertThat(plan.policy().of("a")).isEqualTo(Map.of("fast", 0.5, "slow", 0.5));
    assertThat(plan.utility()).isCloseTo(0.5, within(1e-12));
    assertThat(plan.constraints().get(0).shadowPrice()).isCloseTo(0.01, within(1e-12));
  }

  @Test
  void aMeanOverParallelTasksHoldsForTheSlowerOfEachPair() {
    p.weigh(COST, 1).atMost("k", MEAN, RESPONSE_TIME, 100);
    Plan.Solved plan = p.solve(p.and(p.task("a"), p.task("b")));

    double bothFast = plan.policy().share("a", "fast") * plan.policy().share("b", "fast");
    double mean = 50 * bothFast + 150 * (1 - bothFast);
    assertThat(mean).isBetween(99.0, 100.0);
    assertThat(plan.expected().get("responseTime")).isCloseTo(mean, within(1e-9));
  }

  @Test
  void aBranchBesideAFixedLongestOneIsTightenedToo() {
    p.weigh(COST, 1).atMost("k", MEAN, RESPONSE_TIME, 105);
    Plan.Solved plan = p.solve(p.and(p.task("a", candidate("only", 1, 100)), p.task("b")));

    assertThat(plan.policy().share("b", "slow")).isBetween(0.09, 0.1);
  }

  @Test
  void thirtyParallelBlocksPlanUnderBothObjectives() {
    int root =
        p.seq(IntStream.range(0, 30).map(i -> p.and(p.task("a" + i), p.task("b" + i))).toArray());
    p.weigh(COST, 1).atMost("k", ROUTE, RESPONSE_TIME, 3000);

    assertThat(p.solve(root).utility()).isCloseTo(0.5, within(1e-9));
    assertThat(p.overPaths().solve(root).utility()).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void thePathsObjectiveWeighsATaskByThePathsThroughIt() {
    int root =
        p.xor(0.9, p.task("likely"), p.seq(p.task("rare"), p.and(p.seq(), p.seq(), p.seq())));
    p.weigh(RESPONSE_TIME, 1).atMost("k", MEAN, COST, 1.2).overPaths();
    Plan.Solved plan = p.solve(root);

    assertThat(plan.policy().of("rare")).containsOnlyKeys("fast");
    assertThat(plan.utility()).isCloseTo(0.75, within(1e-9));
  }

  @Test
  void aBoundAgainstTheAttributesDirectionKeepsADominatedCandidate() {
    p.weigh(COST, 1).atLeast("k", MEAN, COST, 2);
    Plan.Solved plan = p.solve(p.task("a", candidate("good", 1, 50), candidate("bad", 3, 150)));

    assertThat(plan.policy().share("a", "bad")).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void tasksThatTheUtilityDoesNotFeelGetTheirBestCandidates() {
    int never = p.task("never", SLOW, FAST);
    int hidden = p.and(p.task("long", candidate("only", 1, 900)), p.task("short", SLOW, FAST));
    p.task("unreachable", SLOW, FAST);
    Plan.Solved plan =
        p.weigh(RESPONSE_TIME, 1).atMost("k", MEAN, COST, 9).solve(p.xor(0, never, hidden));

    for (String task : new String[] {"never", "short", "unreachable"}) {
      assertThat(plan.policy().of(task)).as(task).containsOnlyKeys("fast");
    }
  }

  @Test
  void anAverageOnRoutesHoldsOnTheWorstOne() {
    Candidate poor = candidate("poor", Map.of("cost", 1.0, "reputation", 2.0));
    Candidate fine = candidate("fine", Map.of("cost", 2.0, "reputation", 4.0));
    int root =
        p.xor(0.5, p.task("a", poor, fine), p.seq(p.task("b", poor, fine), p.task("c", fine)));
    Plan.Solved plan = p.weigh(COST, 1).atLeast("k", ROUTE, REPUTATION, 3).solve(root);

    assertThat(plan.policy().share("a", "fine")).isCloseTo(0.5, within(1e-9));
    assertThat(plan.policy().of("b")).containsOnlyKeys("poor");
    assertThat(plan.constraints().get(0).value()).isCloseTo(3, within(1e-9));
  }

  @Test
  void anOutlierDoesNotLoosenASmallBound() {
    p.weigh(RESPONSE_TIME, 1).atMost("k", MEAN, COST, 2);
    Plan.Solved plan = p.solve(p.task("a", FAST, SLOW, candidate("gold", 1e9, 49)));

    assertThat(plan.expected().get("cost")).isCloseTo(2, within(1e-8));
  }

  @Test
  void twoThousandTasksShareOneThroughputFloor() {
    Candidate thin = candidate("thin", Map.of("cost", 1.0, "throughput", 10.0));
    Candidate wide = candidate("wide", Map.of("cost", 2.0, "throughput", 30.0));
    int root = p.seq(IntStream.range(0, 2000).map(i -> p.task("t" + i, thin, wide)).toArray());
    Plan.Solved plan = p.weigh(THROUGHPUT, 1).atMost("k", MEAN, COST, 2500).solve(root);

    assertThat(plan.expected().get("throughput")).isCloseTo(15, within(1e-7));
  }

  @Test
  void aCandidateWithAnUnknownTimeGetsTraffic() {
    Candidate unknown = candidate("new", Map.of("cost", 9.0));
    Plan.Solved plan = p.weigh(COST, 1).weigh(RESPONSE_TIME, 1).solve(p.task("a", FAST, unknown));

    assertThat(plan.policy().share("a", "new")).isPositive();
    assertThat(plan.warnings()).singleElement().asString().contains("'new'", "responseTime");
  }

  @Test
  void aConflictNamesItsConstraintsAndTheNearestBounds() {
    p.weigh(COST, 1).atMost("loose", ROUTE, COST, 5);
    p.atMost("budget", MEAN, COST, 1.5).atMost("speed", MEAN, RESPONSE_TIME, 100);
    Plan.Infeasible plan = (Plan.Infeasible) Planner.plan(p.problem(p.task("a")));

    assertThat(plan.explanation())
        .isEqualTo(
            "'budget' (mean cost <= 1.5) and 'speed' (mean responseTime <= 100) cannot hold"
                + " together. Nearest bounds that work: 'budget' (mean cost <= 2); or 'speed'"
                + " (mean responseTime <= 125).");
  }

  @Test
  void theLeastBreachStillUsesTheFreedomThatIsLeft() {
    p.weigh(COST, 1).atMost("speed", MEAN, RESPONSE_TIME, 10);
    int root = p.task("a", candidate("dear", 9, 50), FAST, SLOW);
    Plan.Solved plan = Planner.leastBreach(p.problem(root));

    assertThat(plan.policy().of("a")).containsOnlyKeys("fast");
    assertThat(plan.constraints().get(0).holds()).isFalse();
  }

  @Test
  void refusesWhatIsNotConvexOrHasNoLongestRoute() {
    Candidate one = candidate("x", Map.of("cost", 1.0, "responseTime", 1.0, "throughput", 1.0));
    int loop = p.add(new Node.Loop("again", p.task("c", one), 0.5, Node.Loop.UNCOUNTED));
    int root = p.seq(p.and(p.task("a", one), p.task("b", one)), loop);
    p.weigh(COST, 1).atLeast("slow", MEAN, RESPONSE_TIME, 1).atMost("thin", MEAN, THROUGHPUT, 1);
    p.atMost("far", ROUTE, COST, 9).atLeast("fine", ROUTE, THROUGHPUT, 1);

    assertThat(Objections.of(p.problem(root)))
        .extracting(objection -> objection.name() + ": " + objection.reason())
        .satisfiesExactly(
            slow -> assertThat(slow).contains("slow", "parallel", "not convex"),
            thin -> assertThat(thin).contains("thin", "least", "not convex"),
            far -> assertThat(far).contains("far", "qos.loopCount on 'again'"));
  }
}
