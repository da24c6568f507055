package org.qosbind.internal.planning.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.planning.Methods;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.Problems;
import org.qosbind.internal.planning.RandomProblems;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ConstraintCheck;
import org.qosbind.internal.planning.constraints.Utility;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

class MethodsTest {
  private static final Duration LIMIT = Duration.ofMinutes(1);
  private static final List<Method> REFINEMENTS =
      List.of(Method.TIGHTEN, Method.PENALISE, Method.COMBINED);

  @Property(tries = 60, seed = "1")
  void listingAndTheIntegerProgramFindTheBestOfAllBindings(@ForAll long seed) {
    Problem problem = promising(RandomProblems.of(seed, 5, 4, false), seed);
    OptionalDouble best = bestOfAll(problem);
    for (Method method : List.of(Method.STATIC, Method.EXACT)) {
      Plan plan = Methods.plan(problem, method, LIMIT, seed).plan();
      if (best.isPresent()) {
        assertThat(((Plan.Solved) plan).utility()).isCloseTo(best.getAsDouble(), within(1e-6));
        assertThat(((Plan.Solved) plan).gap()).isLessThan(1e-6);
      } else {
        assertThat(((Plan.Infeasible) plan).proved()).isTrue();
      }
    }
  }

  @Property(tries = 40, seed = "2")
  void branchingAloneAgreesWithListing(@ForAll long seed) {
    Problem problem = RandomProblems.of(seed, 8, 9, false);
    WorkingBinding working = new WorkingBinding(new Relaxation(problem, LIMIT, 0));
    int[][] all =
        problem.tasks().stream()
            .map(task -> IntStream.range(0, task.candidates().size()).toArray())
            .toArray(int[][]::new);
    WorkingBinding listed = new WorkingBinding(working.relaxation);
    assertThat(Combinations.list(listed, all)).isTrue();
    assertThat(IntegerProgram.solve(working, all)).isCloseTo(listed.bestLoss(), within(1e-6));
  }

  @Property(tries = 50, seed = "3")
  void refinementsKeepEveryConstraintWithIndependentShares(@ForAll long seed) {
    Problem problem = promising(RandomProblems.of(seed, 6, 4, true), seed);
    for (Method method : REFINEMENTS) {
      Plan plan = Methods.plan(problem, method, LIMIT, seed).plan();
      if (plan instanceof Plan.Solved solved) {
        assertThat(solved.holds()).isTrue();
        assertThat(solved.policy().bindings()).hasSizeLessThan(2);
      } else if (((Plan.Infeasible) plan).proved()) {
        assertThat(StaticBindings.best(problem)).isEmpty();
      }
    }
  }

  @Test
  void refinementsDropTheCandidateThatBreaksAlways() {
    for (Method method : REFINEMENTS) {
      Methods.Outcome outcome = Methods.plan(oneTask(Scope.ALWAYS), method, LIMIT, 0);
      assertThat(((Plan.Solved) outcome.plan()).policy().of("a")).isEqualTo(Map.of("fast", 1.0));
      assertThat(outcome.rounds()).isGreaterThan(1);
    }
  }

  @Test
  void refinementsUseMostOfWhatAPercentageAllows() {
    for (Method method : REFINEMENTS) {
      Plan plan = Methods.plan(oneTask(new Scope.Percent(0.8)), method, LIMIT, 0).plan();
      assertThat(((Plan.Solved) plan).policy().share("a", "slow")).isBetween(0.15, 0.2 + 1e-8);
    }
  }

  @Test
  void repairFindsABindingWhereNoCombinationOfThePolicyIsFeasible() {
    Problem problem = split(1, Problems.candidate("middle", 2.1, 105));
    assertThat(StaticBindings.derived(problem, 0)).isEmpty();
    assertThat(StaticBindings.repaired(problem, 0).orElseThrow().policy().of("t0"))
        .containsOnlyKeys("middle");
  }

  @Test
  void aProofIsKeptApartFromNoneFoundInTime() {
    Problem problem = split(3, Problems.candidate("poor", 3, 150));
    assertThat(Planner.plan(problem)).isInstanceOf(Plan.Solved.class);
    Plan proved = Methods.plan(problem, Method.EXACT, LIMIT, 0).plan();
    Plan hurried = Methods.plan(problem, Method.EXACT, Duration.ZERO, 0).plan();
    assertThat(((Plan.Infeasible) proved).proved()).isTrue();
    assertThat(((Plan.Infeasible) hurried).proved()).isFalse();
  }

  @Test
  void aPolicyWithTooManyCombinationsIsSampledBySeed() {
    Problem problem = split(60, Problems.candidate("poor", 3, 150));
    Plan.Solved plan = StaticBindings.derived(problem, 7).orElseThrow();
    assertThat(plan.holds()).isTrue();
    assertThat(StaticBindings.derived(problem, 7)).contains(plan);
    assertThat(StaticBindings.best(problem).orElseThrow().utility()).isCloseTo(0.55, within(1e-9));
  }

  @Test
  void repairRaisesAThroughputThatManyTasksHoldDownTogether() {
    Problems problems = new Problems().weigh(Attribute.THROUGHPUT, 1);
    problems.atMost("cost", Scope.MEAN, Attribute.COST, 2.2 * 40);
    Candidate[] three = {rated("low", 1, 10), rated("middle", 2.2, 69), rated("high", 3, 110)};
    IntStream calls = IntStream.range(0, 40).map(t -> problems.task("t" + t, three));
    Problem problem = problems.problem(problems.seq(calls.toArray()));
    assertThat(StaticBindings.repaired(problem, 0).orElseThrow().utility())
        .isCloseTo(0.59, within(1e-9));
  }

  @Test
  void shareLimitsThatRuleOutEveryBindingAreNamed() {
    Problem problem = oneTask(Scope.ALWAYS).mapTasks(task -> task.map(c -> c.withShares(0, 0.7)));
    assertThat(StaticBindings.best(problem)).isEmpty();
    assertThatThrownBy(() -> Methods.plan(problem, Method.STATIC, LIMIT, 0))
        .hasMessageContaining("task 'a': minShare and maxShare");
  }

  private static Candidate rated(String id, double cost, double throughput) {
    return Problems.candidate(id, Map.of("cost", cost, "throughput", throughput));
  }

  private static Problem oneTask(Scope scope) {
    Problems problems = new Problems().weigh(Attribute.COST, 1);
    return problems.atMost("k", scope, Attribute.RESPONSE_TIME, 100).problem(problems.task("a"));
  }

  /** A sequence in which 45% to 55% of the calls must be fast. */
  private static Problem split(int tasks, Candidate third) {
    Problems problems = new Problems().weigh(Attribute.COST, 1);
    problems.atMost("time", Scope.MEAN, Attribute.RESPONSE_TIME, 105 * tasks);
    problems.atMost("cost", Scope.MEAN, Attribute.COST, 2.1 * tasks);
    IntStream calls =
        IntStream.range(0, tasks)
            .map(t -> problems.task("t" + t, Problems.FAST, Problems.SLOW, third));
    return problems.problem(problems.seq(calls.toArray()));
  }

  /** Gives the first constraint another scope. */
  private static Problem promising(Problem problem, long seed) {
    List<Constraint> constraints = new ArrayList<>(problem.goals().constraints());
    List<Scope> scopes = List.of(Scope.ALWAYS, new Scope.Percent(0.8), Scope.MEAN);
    if (!constraints.isEmpty()) {
      constraints.set(0, constraints.get(0).withScope(scopes.get(Math.floorMod(seed, 3))));
    }
    return problem.withConstraints(constraints);
  }

  private static OptionalDouble bestOfAll(Problem problem) {
    CompiledProblem compiled = new CompiledProblem(problem);
    List<ConstraintCheck> checks = ConstraintCheck.all(compiled, problem.goals().constraints());
    Stream<List<Mix>> all = Stream.of(List.of());
    for (Domain domain : compiled.domains) {
      all =
          all.flatMap(
              start ->
                  IntStream.range(0, domain.size())
                      .mapToObj(
                          j -> Stream.concat(start.stream(), Stream.of(Mix.only(j))).toList()));
    }
    return all.filter(
            policy -> checks.stream().allMatch(check -> check.holds(PolicyMixture.of(policy))))
        .mapToDouble(Utility.of(compiled)::at)
        .max();
  }
}
