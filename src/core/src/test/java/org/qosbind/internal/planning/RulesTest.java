package org.qosbind.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.planning.Problems.FAST;
import static org.qosbind.internal.planning.Problems.SLOW;
import static org.qosbind.internal.planning.Problems.candidate;
import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;
import static org.qosbind.internal.problem.Scope.ALWAYS;
import static org.qosbind.internal.problem.Scope.MEAN;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.planning.constraints.EligibilitySplit;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.planning.paper.StaticBindings;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.ContractTerms.Capacity;
import org.qosbind.internal.problem.ContractTerms.Case;
import org.qosbind.internal.problem.ContractTerms.Eligibility;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

class RulesTest {
  private static final ContractTerms PAIR =
      ContractTerms.NONE.withGroups(Map.of("g", List.of("a", "b")));

  private final Problems p = new Problems();

  @Property(tries = 400, seed = "1")
  void limitsCapacityGroupsAndEligibilityAgreeWithTheWholeLinearProgram(@ForAll long seed) {
    Problem problem = withRandomRules(RandomProblems.of(seed, 8, 6, true), seed);
    double utility = Planner.plan(problem) instanceof Plan.Solved solved ? solved.utility() : -1;

    assertThat(utility).isCloseTo(WholeProgram.utility(problem).orElse(-1), within(1e-6));
    Policy policy = Planner.leastBreach(problem).policy();
    if (utility >= 0) {
      problem
          .goals()
          .rules()
          .eligibility()
          .forEach((task, cases) -> assertServed(policy.of(task), cases));
    }
  }

  @Property(tries = 100, seed = "2")
  void everyBindingOfEveryMethodKeepsItsGroups(@ForAll long seed) {
    Problem problem = withRandomRules(WholeBindingsTest.promising(seed, 5, 4), seed);
    Plan.Solved mixed = Planner.leastBreach(problem);
    Optional<Plan.Solved> single = StaticBindings.best(problem);

    single.ifPresent(plan -> assertThat(mixed.utility()).isGreaterThan(plan.utility() - 1e-5));
    for (List<String> group : problem.goals().rules().groups().values()) {
      assertThat(
              Stream.concat(Stream.of(mixed), single.stream())
                  .flatMap(plan -> plan.policy().bindings().stream()))
          .isNotEmpty()
          .allMatch(binding -> group.stream().map(binding.choice()::get).distinct().count() == 1);
    }
  }

  private static void assertServed(Map<String, Double> shares, Eligibility eligibility) {
    Map<Set<String>, Map<String, Double>> split =
        EligibilitySplit.split(shares, eligibility, List.of("c0"));
    shares.forEach(
        (id, share) ->
            assertThat(
                    eligibility.cases().stream()
                        .mapToDouble(c -> c.share() * split.get(c.eligible()).getOrDefault(id, 0.0))
                        .sum())
                .isCloseTo(share, within(1e-6)));
    split.forEach(
        (eligible, own) ->
            assertThat(own.keySet()).allMatch(id -> eligible.contains(id) || id.equals("c0")));
  }

  static Problem withRandomRules(Problem problem, long seed) {
    Random random = new Random(seed);
    List<String> ids = new ArrayList<>(problem.tasks().stream().map(Task::id).toList());
    Collections.shuffle(ids, random);
    ContractTerms rules =
        ContractTerms.NONE.withGroups(
            Map.of("g", List.copyOf(ids.subList(0, Math.min(ids.size(), random.nextInt(1, 4))))));
    List<Capacity> capacities = new ArrayList<>();
    for (int j = random.nextInt(3); j > 0; j--) {
      capacities.add(
          new Capacity(
              ids.subList(0, random.nextInt(ids.size()) + 1),
              "c" + random.nextInt(4),
              20 * random.nextDouble()));
    }
    Set<String> conditional = Set.of("c1", "c2", "c3", "c4", "c5");
    Map<Set<String>, Double> cases = new LinkedHashMap<>();
    for (double share : new double[] {0.5, 0.3, 0.2}) {
      cases.merge(
          new TreeSet<>(conditional)
              .stream().filter(id -> random.nextBoolean()).collect(Collectors.toSet()),
          share,
          Double::sum);
    }
    Eligibility eligibility =
        new Eligibility(
            conditional,
            cases.entrySet().stream().map(e -> new Case(e.getKey(), e.getValue())).toList());
    return with(
        problem,
        rules
            .withCapacities(capacities, 10)
            .withEligibility(Map.of(ids.get(ids.size() - 1), eligibility)));
  }

  private static Problem with(Problem problem, ContractTerms rules) {
    return problem.withGoals(problem.goals().withRules(rules));
  }

  @Test
  void aGroupInParallelBranchesIsSlowTogetherOrNotAtAll() {
    p.weigh(COST, 1).atMost("k", MEAN, RESPONSE_TIME, 100);
    Plan.Solved plan =
        (Plan.Solved) Planner.plan(with(p.problem(p.and(p.task("a"), p.task("b"))), PAIR));

    assertThat(plan.policy().share("b", "slow")).isCloseTo(0.5, within(1e-9));
    assertThat(plan.expected().get("responseTime")).isCloseTo(100, within(1e-6));
  }

  @Test
  void aGroupNeedsACommonCandidate() {
    Problem problem =
        with(p.weigh(COST, 1).problem(p.seq(p.task("a", FAST), p.task("b", SLOW))), PAIR);

    assertThat(Objections.of(problem))
        .singleElement()
        .asString()
        .contains("no candidate id in common");
  }

  @Test
  void tooLittleCapacityIsNamedAndThenExceededAsLittleAsPossible() {
    List<Capacity> both =
        List.of(new Capacity(List.of("a"), "fast", 3), new Capacity(List.of("a"), "slow", 5));
    Problem problem =
        with(p.weigh(COST, 1).problem(p.task("a")), ContractTerms.NONE.withCapacities(both, 10));

    assertThat(((Plan.Infeasible) Planner.plan(problem)).explanation())
        .contains("the capacity of", "of the 10 calls a second");
    assertThat(Planner.leastBreach(problem).policy().share("a", "slow")).isBetween(0.4999, 0.7001);
    assertThat(Planner.leastBreach(problem).warnings())
        .singleElement()
        .asString()
        .contains("exceeded");
  }

  @Test
  void alwaysHoldsAlsoWhereTheQuickCandidateIsNotEligible() {
    p.weigh(COST, 1).atMost("k", ALWAYS, RESPONSE_TIME, 200);
    ContractTerms rules =
        ContractTerms.NONE.withEligibility(Map.of("a", Eligibility.always(Set.of("local"))));
    Problem problem =
        with(p.problem(p.seq(p.task("a", candidate("local", 0, 10), SLOW), p.task("b"))), rules);

    assertThat(((Plan.Solved) Planner.plan(problem)).policy().of("b")).containsOnlyKeys("fast");
  }

  @Test
  void aTotalIsSharedOutOverItsInstancesAndBindsOnlyOnceTheyAreKnown() {
    Problem problem =
        p.weigh(RESPONSE_TIME, 1)
            .atMost("k", new Scope.Total(ChronoUnit.MONTHS, 250), COST, 500)
            .problem(p.task("a"));
    Plan.Solved plan = (Plan.Solved) Planner.plan(problem);
    assertThat(plan.policy().share("a", "fast")).isCloseTo(0.5, within(1e-9));
    assertThat(plan.constraints().get(0).value()).isCloseTo(500, within(1e-6));
    assertThat(plan.constraints().get(0).shadowPrice()).isCloseTo(1 / 500.0, within(1e-9));

    Constraint unknown =
        problem.goals().constraints().get(0).withScope(new Scope.Total(ChronoUnit.MONTHS, 0));
    assertThat(unknown.text()).isEqualTo("total cost <= 500 per month");
    Plan.Solved free = (Plan.Solved) Planner.plan(problem.withConstraints(List.of(unknown)));
    assertThat(free.policy().of("a")).containsOnlyKeys("fast");
    assertThat(free.warnings()).singleElement().asString().contains("qos.arrivalRate");
  }
}
