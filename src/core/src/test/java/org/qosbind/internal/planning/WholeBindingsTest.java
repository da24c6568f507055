package org.qosbind.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.planning.Problems.FAST;
import static org.qosbind.internal.planning.Problems.SLOW;
import static org.qosbind.internal.planning.Problems.candidate;
import static org.qosbind.internal.problem.Attribute.AVAILABILITY;
import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.REPUTATION;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;
import static org.qosbind.internal.problem.Attribute.THROUGHPUT;
import static org.qosbind.internal.problem.Scope.ALWAYS;
import static org.qosbind.internal.problem.Scope.MEAN;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Spread;

class WholeBindingsTest {
  private final Problems p = new Problems();

  @Property(tries = 150, seed = "1")
  void agreesWithTheProgramOverAllBindings(@ForAll long seed) {
    Problem problem = promising(seed, 5, 5);
    Plan plan = Planner.plan(problem);
    double listed = AllBindings.utility(problem).orElse(-1);

    assertThat(plan instanceof Plan.Solved solved ? solved.utility() : -1)
        .isCloseTo(listed, within(1e-5));
    if (plan instanceof Plan.Infeasible infeasible) {
      assertThat(infeasible.proved()).isTrue();
      assertThat(Planner.leastBreach(problem).holds()).isFalse();
    }
  }

  /** Weights on sums only, so that the listed program is linear. */
  static Problem promising(long seed, int tasks, int candidates) {
    SplittableRandom random = new SplittableRandom(seed);
    Problem free = RandomProblems.of(seed, tasks, candidates, false);
    free =
        free.withGoals(
            free.goals().withWeights(Map.of(AVAILABILITY, 1.0, COST, random.nextDouble())));
    List<Constraint> constraints = new ArrayList<>();
    Scope[] scopes = {ALWAYS, new Scope.Percent(0.9), new Scope.Percent(0.6)};
    constraints.add(between(free, "time", scopes[random.nextInt(3)], RESPONSE_TIME, random));
    constraints.add(
        between(free, "mean", MEAN, random.nextBoolean() ? COST : RESPONSE_TIME, random));
    if (random.nextInt(3) == 0) {
      constraints.add(between(free, "cost", scopes[random.nextInt(3)], COST, random));
    }
    return free.withConstraints(constraints);
  }

  private static Constraint between(
      Problem problem, String name, Scope scope, Attribute attribute, SplittableRandom random) {
    Constraint open =
        new Constraint(name, scope == ALWAYS ? Scope.ROUTE : MEAN, attribute, true, 0);
    double best = WholeProgram.extreme(problem, open, false);
    double worst = WholeProgram.extreme(problem, open, true);
    return open.withScope(scope)
        .withBound(1.0001 * (best + random.nextDouble(0.2, 0.8) * (worst - best)));
  }

  @Test
  void pairsFastWithSlowSoThatNoInstanceIsSlowTwice() {
    p.weigh(COST, 1).atMost("k", ALWAYS, RESPONSE_TIME, 200);
    int root =
        p.seq(
            p.task("a", FAST, SLOW.withShares(0, 0.6)), p.task("b", FAST, SLOW.withShares(0, 0.6)));
    Plan.Solved plan = p.solve(root);

    assertThat(plan.utility()).isCloseTo(0.5, within(1e-9));
    assertThat(plan.policy().bindings())
        .hasSize(2)
        .allMatch(b -> !b.choice().get("a").equals(b.choice().get("b")));
    assertThat(plan.constraints().get(0).value()).isEqualTo(200);
  }

  @Test
  void aPercentageSpendsItsAllowance() {
    Plan.Solved plan =
        p.weigh(COST, 1)
            .atMost("k", new Scope.Percent(0.99), RESPONSE_TIME, 100)
            .solve(p.task("a"));

    assertThat(plan.policy().share("a", "slow")).isCloseTo(0.01, within(1e-9));
    assertThat(plan.constraints().get(0).value()).isEqualTo(50);
  }

  @Test
  void aPercentageCountsTheSpreadOfACandidatesTimes() {
    Candidate erratic =
        candidate("erratic", 1, 60).withSpread(new Spread(List.of(0.5, 10.5), List.of(0.95, 0.05)));
    p.weigh(COST, 1).atMost("k", new Scope.Percent(0.99), RESPONSE_TIME, 100);

    assertThat(p.solve(p.task("a", FAST, erratic)).policy().share("a", "erratic"))
        .isCloseTo(0.2, within(1e-9));
  }

  @Test
  void aPercentageHoldsOverALoopWithoutACount() {
    int task = p.task("a");
    int root = p.seq(task, p.add(new Node.Loop("again", task, 0.1, Node.Loop.UNCOUNTED)));
    Plan.Solved plan =
        p.weigh(COST, 1).atMost("k", new Scope.Percent(0.95), RESPONSE_TIME, 160).solve(root);

    // The slow one misses on a second round, the fast one on a fourth.
    assertThat(plan.policy().share("a", "slow")).isCloseTo(0.049 / 0.099, within(1e-8));
  }

  @Test
  void leastValuesAndAveragesCanBePromisedToo() {
    Candidate poor = candidate("poor", Map.of("cost", 1.0, "throughput", 5.0, "reputation", 1.0));
    Candidate fine = candidate("fine", Map.of("cost", 2.0, "throughput", 20.0, "reputation", 5.0));
    int root = p.seq(p.task("a", poor, fine), p.xor(0.1, p.task("b", poor, fine), p.seq()));
    p.weigh(COST, 1)
        .atLeast("wide", new Scope.Percent(0.9), THROUGHPUT, 10)
        .atLeast("good", new Scope.Percent(0.99), REPUTATION, 3);
    Plan.Solved plan = p.solve(root);

    assertThat(plan.expected().get("cost")).isBetween(2.09, 2.1);
    assertThat(plan.constraints())
        .extracting(ConstraintState::value)
        .satisfiesExactly(
            wide -> assertThat(wide).isEqualTo(20),
            good -> assertThat(good).isCloseTo(3, within(1e-6)));
  }

  @Test
  void aConflictNamesTheNearestBoundThatABindingReaches() {
    p.weigh(COST, 1).atMost("k", ALWAYS, RESPONSE_TIME, 120).atMost("budget", MEAN, COST, 2);
    Problem problem = p.problem(p.task("a"));

    assertThat(((Plan.Infeasible) Planner.plan(problem)).explanation())
        .contains("'k' (always responseTime <= 150); or 'budget' (mean cost <= 3)");
    assertThat(Planner.leastBreach(problem).policy().of("a")).containsOnlyKeys("fast");
  }

  @Test
  void aSearchThatRunsOutOfTimeClaimsNoProof() {
    // Even steps cannot add up to an odd sum, but the relaxation cannot see that.
    int root =
        p.seq(
            IntStream.range(0, 40)
                .map(i -> p.task("t" + i, candidate("x", 0, 1), candidate("y", 2 + 2 * i, 1)))
                .toArray());
    p.weigh(COST, 1).atMost("most", ALWAYS, COST, 801).atLeast("least", ALWAYS, COST, 801);
    Plan.Infeasible plan = (Plan.Infeasible) Planner.plan(p.problem(root), Duration.ZERO);

    assertThat(plan.proved()).isFalse();
    assertThat(plan.explanation()).contains("found in time");
  }

  @Test
  void aLongSequenceEndsWithinOnePercentOfItsBound() {
    SplittableRandom random = new SplittableRandom(1);
    int root =
        p.seq(
            IntStream.range(0, 40)
                .map(
                    i ->
                        p.task(
                            "t" + i,
                            IntStream.range(0, 80)
                                .mapToObj(
                                    j -> {
                                      double speed = random.nextDouble();
                                      return candidate(
                                          "c" + j,
                                          speed * speed + 0.2 * random.nextDouble(),
                                          1000 - 950 * speed);
                                    })
                                .toArray(Candidate[]::new)))
                .toArray());
    Plan.Solved plan = p.weigh(COST, 1).atMost("k", ALWAYS, RESPONSE_TIME, 15_000).solve(root);

    assertThat(plan.gap()).isLessThan(0.01 * plan.utility());
  }

  @Test
  void shareLimitsThatAnAlwaysRulesOutGiveWay() {
    Problems p = new Problems().weigh(COST, 1).atMost("c", Scope.ALWAYS, RESPONSE_TIME, 200);
    int root =
        p.seq(
            p.task("a", FAST.withShares(0, 0.3), SLOW), p.task("b", FAST.withShares(0, 0.3), SLOW));

    Plan.Solved plan = Planner.leastBreach(p.problem(root));

    assertThat(plan.holds()).isTrue();
    assertThat(plan.policy().share("a", "fast") + plan.policy().share("b", "fast"))
        .isCloseTo(1, within(1e-6));
    assertThat(plan.warnings()).anyMatch(text -> text.contains("the limits give way"));
  }
}
