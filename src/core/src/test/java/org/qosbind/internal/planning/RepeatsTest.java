package org.qosbind.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.problem.Attribute.AVAILABILITY;
import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Task;

class RepeatsTest {
  private static final Retries FAILOVER = Retries.of(true, 1, Qos.NONE);
  private static final Offset<Double> CLOSE = within(1e-6);

  private final Problems p = new Problems().weigh(COST, 1);

  static Candidate of(String id, double cost, double millis, double availability) {
    return Problems.candidate(
        id, Map.of("cost", cost, "responseTime", millis, "availability", availability));
  }

  static Candidate failingAfter(double millis, Candidate candidate) {
    return candidate.withQos(candidate.qos().with(Map.of(Retries.FAILURE_TIME, millis)));
  }

  private int flakyOr(double costOfB) {
    return p.task("t", FAILOVER, of("a", 1, 50, 0.7), of("b", costOfB, 100, 1));
  }

  private static Plan.Solved solve(Problem problem) {
    return (Plan.Solved) Planner.plan(problem);
  }

  private static Problem under(ContractTerms rules, Problem problem) {
    return problem.withGoals(problem.goals().withRules(rules));
  }

  @Test
  void aBoundThatFailedAttemptsBreakIsNotPromised() {
    Problem problem = p.atMost("bill", Scope.MEAN, COST, 1.5).problem(flakyOr(3));
    assertThat(((Plan.Infeasible) Planner.plan(problem)).explanation()).contains("<= 1.9");
    assertThat(Planner.leastBreach(problem).constraints().get(0).value()).isCloseTo(1.9, CLOSE);
  }

  @Test
  void aSlightlyDearerCandidateBeatsOneThatFails() {
    Plan.Solved plan = p.solve(flakyOr(1.1));
    assertThat(plan.policy().of("t")).isEqualTo(Map.of("b", 1.0));
    assertThat(plan.expected().get("cost")).isCloseTo(1.1, CLOSE);
  }

  @Test
  void availabilityIsThatAfterTheFailover() {
    Plan.Solved plan = p.atLeast("up", Scope.MEAN, AVAILABILITY, 0.99).solve(flakyOr(3));
    assertThat(plan.policy().chains().get("t"))
        .containsExactly(new Policy.Chain(1, List.of("a", "b")));
    assertThat(plan.expected().get("cost")).isCloseTo(1.9, CLOSE);
    assertThat(plan.expected().get("availability")).isEqualTo(1);
  }

  @Test
  void aTimeOutCountsWithAllItsTime() {
    int task = p.task("t", FAILOVER, failingAfter(10_000, of("a", 1, 50, 0.8)), of("b", 3, 100, 1));
    Plan.Solved plan = p.atMost("time", Scope.MEAN, RESPONSE_TIME, 200).solve(task);
    assertThat(plan.policy().share("t", "a")).isCloseTo(100 / (2060.0 - 100), CLOSE);
    assertThat(plan.expected().get("responseTime")).isCloseTo(200, CLOSE);
  }

  @Test
  void givingUpQuicklySavesNoTimeAndSlowlyCostsSome() {
    int quick =
        p.task(
            "q",
            Retries.of(false, 2, Qos.of(Map.of("responseTime", 8.0))),
            failingAfter(2, of("a", 1, 100, 0.5)));
    int slow = p.task("s", Retries.NONE, failingAfter(300, of("a", 1, 100, 0.5)));
    Plan.Solved plan = p.solve(p.seq(quick, slow));
    assertThat(plan.expected().get("responseTime")).isCloseTo(105 + 200, CLOSE);
    assertThat(plan.policy().chains()).isEmpty();
  }

  @Test
  void whereNothingFailsThePlanIsTheSame() {
    Problem problem = p.atMost("time", Scope.MEAN, RESPONSE_TIME, 100).problem(p.task("t"));
    assertThat(solve(problem.mapTasks(t -> new Task(t.id(), t.candidates(), FAILOVER))))
        .isEqualTo(solve(problem));
  }

  @Test
  void roundingBetweenOrdersGetsNoWeight() {
    int task =
        p.task(
            "t",
            FAILOVER,
            of("a", 1, 1, 0.31),
            of("b", 5, 1, 0.77),
            of("c", 9, 1, 0.913),
            of("d", 20, 1, 0.9871));
    Plan.Solved plan = p.weigh(AVAILABILITY, 100).solve(task);
    assertThat(plan.policy().chains().get("t").get(0).order()).containsExactly("a", "b", "c", "d");
    assertThat(plan.utility()).isCloseTo(1, CLOSE);
  }

  @Test
  void aPercentageSeesTheFailedAttemptsOfTimeAndCost() {
    Problem problem = p.problem(flakyOr(3));
    for (Constraint promise :
        List.of(
            new Constraint("time", new Scope.Percent(0.9), RESPONSE_TIME, true, 120),
            new Constraint("bill", new Scope.Percent(0.9), COST, true, 3.5))) {
      Policy policy = solve(problem.withConstraints(List.of(promise))).policy();
      assertThat(policy.share("t", "a")).isCloseTo(1 / 3.0, CLOSE);
      assertThat(policy.bindings()).hasSize(2);
      assertThat(Appraisal.miss(problem, policy, promise)).isCloseTo(0.1, CLOSE);
    }
  }

  @Test
  void aPercentageSeesTheSpreadOfEachAttempt() {
    Spread spread = new Spread(List.of(0.5, 1.5), List.of(0.5, 0.5));
    Problem problem = p.problem(flakyOr(3)).mapTasks(t -> t.map(c -> c.withSpread(spread)));
    Constraint promise = new Constraint("time", new Scope.Percent(0.9), RESPONSE_TIME, true, 200);
    assertThat(Appraisal.miss(problem, solve(problem).policy(), promise)).isCloseTo(0.3 / 4, CLOSE);
  }

  @Test
  void aPromiseCanDecideTheOrder() {
    int task =
        p.task("t", FAILOVER, of("a", 1, 50, 0.7), of("slow", 3, 900, 1), of("quick", 4, 50, 1));
    Plan.Solved plan = p.atMost("time", Scope.ALWAYS, RESPONSE_TIME, 100).solve(task);
    assertThat(plan.policy().chains().get("t").get(0).order()).startsWith("a", "quick");
    assertThat(plan.warnings()).isEmpty();
  }

  @Test
  void alwaysCoversFailuresIfItCanAndElseSaysSo() {
    Problem problem = p.problem(flakyOr(3));
    Constraint always = new Constraint("time", Scope.ALWAYS, RESPONSE_TIME, true, 120);
    for (Method method : Method.values()) {
      Plan.Solved strict =
          (Plan.Solved)
              Methods.plan(
                      problem.withConstraints(List.of(always)), method, Duration.ofSeconds(9), 1)
                  .plan();
      assertThat(strict.policy().of("t")).as(method.name()).isEqualTo(Map.of("b", 1.0));
      assertThat(strict.warnings()).isEmpty();
    }
    Problem tight = problem.withConstraints(List.of(always.withBound(60)));
    Plan.Solved lenient = solve(tight);
    assertThat(lenient.constraints().get(0).value()).isEqualTo(50);
    assertThat(lenient.warnings()).singleElement().asString().contains("without a failed call");
    assertThat(Appraisal.of(tight, lenient.policy()).constraints())
        .isEqualTo(lenient.constraints());

    Constraint hopeless = new Constraint("bill", Scope.MEAN, COST, true, 1);
    assertThat(
            Planner.leastBreach(problem.withConstraints(List.of(always, hopeless)))
                .policy()
                .of("t"))
        .containsOnlyKeys("b");
  }

  @Test
  void aCapacityAndALargestShareCountFallbacks() {
    Problem problem =
        p.problem(p.task("t", FAILOVER, of("a", 1, 1, 0.5), of("b", 3, 1, 1), of("c", 5, 1, 1)));
    var capacity = new ContractTerms.Capacity(List.of("t"), "b", 2);
    Problem scarce = under(ContractTerms.NONE.withCapacities(List.of(capacity), 10), problem);
    Plan.Solved plan = solve(scarce);
    assertThat(Appraisal.calls(scarce, plan.policy()).get("t").get("b")).isCloseTo(0.2, CLOSE);

    Problem capped =
        problem.mapTasks(t -> t.map(c -> c.id().equals("b") ? c.withShares(0, 0.1) : c));
    assertThat(Appraisal.calls(capped, solve(capped).policy()).get("t").get("b"))
        .isCloseTo(0.15, CLOSE);
  }

  @Test
  void aLimitThatFallbacksMustExceedRefusesNoModel() {
    Plan.Solved plan =
        p.solve(
            p.task(
                "t",
                FAILOVER,
                of("a", 1, 1, 0.5).withShares(0, 0.9),
                of("b", 3, 1, 1).withShares(0, 0.1)));
    assertThat(plan.policy().share("t", "b")).isCloseTo(0.1, CLOSE);
    assertThat(plan.warnings()).singleElement().asString().contains("maxShare of 'b'");
  }

  @Test
  void aGroupFollowsWhoeverAnsweredItsFirstTask() {
    int later = p.task("u", FAILOVER, of("a", 1, 1, 0.9), of("b", 10, 1, 1));
    Problem problem =
        under(
            ContractTerms.NONE.withGroups(Map.of("g", List.of("u", "t"))),
            p.problem(p.seq(flakyOr(3), later)));
    Plan.Solved plan = solve(problem);
    assertThat(plan.expected().get("cost")).isCloseTo(1.9 + 0.7 + 3, CLOSE);
    assertThat(plan.expected().get("availability")).isCloseTo(0.7 * 0.9 + 0.3, CLOSE);
    assertThat(plan.policy().chains()).containsOnlyKeys("t");
  }

  @Test
  void aFallbackCountsOnlyWhereItIsEligible() {
    var cases =
        List.of(new ContractTerms.Case(Set.of("b"), 0.5), new ContractTerms.Case(Set.of(), 0.5));
    var rules =
        ContractTerms.NONE.withEligibility(
            Map.of("t", new ContractTerms.Eligibility(Set.of("b"), cases)));
    assertThat(solve(under(rules, p.problem(flakyOr(3)))).expected().get("availability"))
        .isCloseTo(0.85, CLOSE);
  }

  @Test
  void aPolicyIsAppraisedUnderAnotherProblem() {
    Problem problem =
        p.problem(p.task("t", FAILOVER, of("a", 1, 1, 0.5), of("b", 3, 1, 1), of("c", 5, 1, 1)));
    Policy policy = solve(problem).policy();
    assertThat(
            cost(
                problem.mapTasks(t -> t.map(c -> c.id().equals("b") ? of("b", 9, 1, 1) : c)),
                policy))
        .isCloseTo(5.5, CLOSE);
    assertThat(cost(closed(problem, "b"), policy)).isCloseTo(3.5, CLOSE);
    assertThat(cost(closed(problem, "a"), policy)).isCloseTo(3, CLOSE);
    assertThat(
            cost(
                problem.mapTasks(t -> new Task("t", t.candidates().subList(1, 3), FAILOVER)),
                policy))
        .isCloseTo(3, CLOSE);
    assertThat(cost(problem, new Policy(policy.shares()))).isCloseTo(2.5, CLOSE);
    assertThat(solve(closed(problem, "b")).policy().chains().get("t").get(0).order())
        .containsExactly("a", "c");
  }

  private static Problem closed(Problem problem, String id) {
    return problem.mapTasks(task -> PlanningInput.without(task, c -> c.id().equals(id)));
  }

  private static double cost(Problem problem, Policy policy) {
    return Appraisal.of(problem, policy).expected().get("cost");
  }

  @Test
  void availabilityIsWatchedWhereItDecidesTheCost() {
    PlanningInput input = new PlanningInput(p.problem(flakyOr(1.1)), Set.of(), Map.of());
    Policy policy = Exploration.plan(input, 0.02, Planner::leastBreach).policy();
    assertThat(policy.share("t", "a")).isCloseTo(0.02, CLOSE);
  }

  @Test
  void aTradeOffKeepsTheTimeOfAnAnswerApartFromThatOfRepeats() {
    Problem problem = p.atMost("time", Scope.MEAN, RESPONSE_TIME, 80).problem(flakyOr(1.1));
    TradeOff terms = TradeOff.of(problem, solve(problem).policy(), Map.of()).get("t");
    assertThat(terms.losses().get("a")).isGreaterThan(terms.losses().get("b"));
    assertThat(terms.times().get("a")).isEqualTo(50);
    assertThat(terms.allowances().get(0).uses().get("a")).isCloseTo(30, CLOSE);
  }
}
