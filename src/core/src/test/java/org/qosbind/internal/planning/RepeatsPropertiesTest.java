package org.qosbind.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.qosbind.internal.problem.Attribute.AVAILABILITY;
import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.qosbind.internal.planning.constraints.WarmStart;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

/** Holds the planner against a list of every way that a run can end, for every order. */
class RepeatsPropertiesTest {
  private record End(double chance, double cost, double millis, boolean answered) {}

  private static List<End> ends(Retries retries, List<Candidate> order) {
    List<End> ends = new ArrayList<>();
    double chance = 1;
    double cost = 0;
    double millis = 0;
    for (int round = 1, next = 0; round <= retries.rounds(); round++) {
      double lastIsShortBy = 0;
      for (int k = 0; k < (retries.failover() ? order.size() : 1); k++) {
        Map<String, Double> values = order.get(next++ % order.size()).qos().asMap();
        double answer = values.get("responseTime");
        double failure = values.getOrDefault(Retries.FAILURE_TIME, answer);
        cost += values.get("cost");
        ends.add(new End(chance * values.get("availability"), cost, millis + answer, true));
        chance *= 1 - values.get("availability");
        millis += failure;
        lastIsShortBy = Math.max(0, answer - failure);
      }
      ends.add(new End(chance * (1 - retries.after(round)), cost, millis + lastIsShortBy, false));
      chance *= retries.after(round);
      cost += retries.between().get("cost");
      millis += retries.between().get("responseTime");
    }
    return ends;
  }

  private static double mean(List<End> ends, ToDoubleFunction<End> value) {
    return ends.stream().mapToDouble(end -> end.chance * value.applyAsDouble(end)).sum();
  }

  private static List<List<Candidate>> orders(List<Candidate> candidates) {
    List<List<Candidate>> orders = new ArrayList<>();
    for (Candidate first : candidates) {
      List<Candidate> others = candidates.stream().filter(c -> !c.equals(first)).toList();
      for (List<Candidate> rest : others.isEmpty() ? List.of(others) : orders(others)) {
        orders.add(Stream.concat(Stream.of(first), rest.stream()).toList());
      }
    }
    return orders;
  }

  /** How a task's runs end under the policy. */
  private static List<End> ends(Task task, Policy policy) {
    List<End> ends = new ArrayList<>();
    for (Policy.Chain chain : policy.chains().get(task.id())) {
      List<Candidate> order =
          chain.order().stream()
              .map(id -> task.candidates().get(task.candidateIds().indexOf(id)))
              .toList();
      ends(task.retries(), order)
          .forEach(e -> ends.add(new End(chain.share() * e.chance, e.cost, e.millis, e.answered)));
    }
    return ends;
  }

  private static Problem sequence(Random random, int tasks, int candidates) {
    Problems p = new Problems().weigh(COST, 1);
    int[] calls = new int[tasks];
    for (int t = 0; t < tasks; t++) {
      Candidate[] all = new Candidate[candidates];
      for (int j = 0; j < candidates; j++) {
        double cost = 1 + 4 * random.nextDouble();
        Candidate c =
            RepeatsTest.of(
                "c" + j,
                cost,
                (50 + 400 * random.nextDouble()) / cost,
                Math.min(1, 0.5 + 0.55 * random.nextDouble() - (j == 0 ? 0.1 : 0)));
        c = random.nextBoolean() ? RepeatsTest.failingAfter(300 * random.nextDouble(), c) : c;
        all[j] = j < 4 && random.nextInt(8) == 0 ? c.withFloor(0.1) : c;
      }
      boolean failover = random.nextBoolean();
      Qos between = Qos.of(Map.of("cost", random.nextDouble(), "responseTime", 20.0));
      int rounds = (failover ? 1 : 2) + random.nextInt(3);
      calls[t] =
          p.task(
              "t" + t,
              new Retries(
                  failover,
                  rounds,
                  random.nextBoolean() ? 1 : 0.8,
                  random.nextBoolean() ? 1 : 0.6,
                  between),
              all);
    }
    return p.problem(p.seq(calls));
  }

  /** The policy that is best for this attribute alone. */
  private static Plan.Solved bestIn(Attribute attribute, Problem problem) {
    Goals goals =
        new Goals(Attribute.BUILT_IN, Map.of(attribute, 1.0), List.of(), Goals.Objective.EXPECTED);
    return Planner.leastBreach(problem.withGoals(goals));
  }

  private static Constraint halfway(Attribute attribute, Problem problem) {
    double bound =
        (bestIn(attribute, problem).expected().get(attribute.name())
                + bestIn(COST, problem).expected().get(attribute.name()))
            / 2;
    boolean upper = !attribute.higherIsBetter();
    return new Constraint(
        "limit", Scope.MEAN, attribute, upper, upper ? bound + 1e-3 : bound * 0.999);
  }

  private static double leastCost(Problem problem, Constraint limit) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    Expression row =
        model.addExpression().upper(limit.upper() ? limit.bound() : -Math.log(limit.bound()));
    for (Task task : problem.tasks()) {
      Expression all = model.addExpression().level(1);
      Map<Candidate, Expression> floors = new HashMap<>();
      for (List<Candidate> order : orders(task.candidates())) {
        List<End> ends = ends(task.retries(), order);
        Variable share = model.addVariable().lower(0).weight(mean(ends, End::cost));
        all.set(share, 1);
        floors
            .computeIfAbsent(order.get(0), c -> model.addExpression().lower(c.minShare()))
            .set(share, 1);
        row.set(
            share,
            limit.upper()
                ? mean(ends, End::millis)
                : -Math.log(mean(ends, e -> e.answered ? 1 : 0)));
      }
    }
    Optimisation.Result result = model.minimise();
    assertThat(result.getState().isOptimal()).isTrue();
    return result.getValue();
  }

  private static void check(int seed, int tasks, int candidates, double tolerance) {
    Problem free = sequence(new Random(7919L * seed), tasks, candidates);
    Constraint limit = halfway(seed % 3 == 0 ? AVAILABILITY : RESPONSE_TIME, free);
    Problem problem = free.withConstraints(List.of(limit));
    Plan.Solved plan = (Plan.Solved) Planner.plan(problem);
    double cost = 0;
    double millis = 0;
    double available = 1;
    for (Task task : problem.tasks()) {
      List<End> ends = ends(task, plan.policy());
      cost += mean(ends, End::cost);
      millis += mean(ends, End::millis);
      available *= mean(ends, end -> end.answered ? 1 : 0);
    }
    for (Plan.Solved stated : List.of(plan, Appraisal.of(problem, plan.policy()))) {
      assertThat(stated.holds()).isTrue();
      assertThat(stated.expected().get("cost")).isCloseTo(cost, within(1e-7));
      assertThat(stated.expected().get("responseTime")).isCloseTo(millis, within(1e-5));
      assertThat(stated.expected().get("availability")).isCloseTo(available, within(1e-7));
      assertThat(stated.utility()).isCloseTo(plan.utility(), within(1e-7));
    }
    assertThat(cost / leastCost(problem, limit))
        .as("seed %d", seed)
        .isBetween(1 - 1e-5, 1 + tolerance);
  }

  @Test
  void withFewCandidatesThePlanIsTheOptimum() {
    IntStream.range(0, 120).forEach(seed -> check(seed, 1 + seed % 4, 2 + seed / 40, 1e-5));
  }

  @Test
  void withMoreItIsWithinOnePercent() {
    IntStream.range(0, 30).forEach(seed -> check(seed, 2, 6, 0.01));
  }

  @Test
  void aPercentageHoldsByTheListOfEnds() {
    for (int seed = 0; seed < 25; seed++) {
      Problem free = sequence(new Random(7919L * seed), 2, 3);
      double bound = 1.3 * bestIn(RESPONSE_TIME, free).expected().get("responseTime");
      Constraint promise =
          new Constraint("time", new Scope.Percent(0.7), RESPONSE_TIME, true, bound);
      Plan.Solved plan = Planner.leastBreach(free.withConstraints(List.of(promise)));
      double late = 0;
      for (Policy.Binding binding : plan.policy().bindings()) {
        List<List<End>> each =
            free.tasks().stream()
                .map(task -> ends(task, only(binding, task, plan.policy())))
                .toList();
        late +=
            binding.share()
                * mean(
                    each.get(0), a -> mean(each.get(1), b -> a.millis + b.millis > bound ? 1 : 0));
      }
      assertThat(Appraisal.miss(free, plan.policy(), promise)).isCloseTo(late, within(1e-7));
      assertThat(plan.holds()).as("seed %d", seed).isEqualTo(late <= 0.3 + 1e-7);
    }
  }

  private static Policy only(Policy.Binding binding, Task task, Policy policy) {
    List<Policy.Chain> chains =
        policy.chains().get(task.id()).stream()
            .filter(chain -> chain.order().get(0).equals(binding.choice().get(task.id())))
            .map(chain -> new Policy.Chain(1, chain.order()))
            .toList();
    assertThat(chains).hasSize(1);
    return new Policy(Map.of(), List.of(), Map.of(task.id(), chains));
  }

  @Test
  void nestedModelsWithRulesAreAppraisedAsPlanned() {

    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(7919L * seed);
      Problem problem = RandomProblems.of(seed, 5, 6, seed % 5 != 0);
      problem = seed % 2 == 0 ? RulesTest.withRandomRules(problem, seed) : problem;
      problem =
          problem.mapTasks(
              t ->
                  new Task(
                      t.id(),
                      t.candidates(),
                      Retries.of(random.nextBoolean(), 1 + random.nextInt(3), Qos.NONE)));
      if (seed % 5 == 0) {
        problem =
            problem.withConstraints(
                problem.goals().constraints().stream()
                    .map(
                        c ->
                            c.scope().equals(Scope.ROUTE)
                                ? c.withScope(
                                    random.nextBoolean() ? Scope.ALWAYS : new Scope.Percent(0.9))
                                : c)
                    .toList());
      }

      Plan.Solved plan = Planner.leastBreach(problem);
      if (plan.warnings().isEmpty()) {
        Map<String, Double> appraised = Appraisal.of(problem, plan.policy()).expected();
        for (String attribute : List.of("cost", "availability", "responseTime")) {
          assertThat(appraised.get(attribute))
              .as("%s, seed %d", attribute, seed)
              .isCloseTo(plan.expected().get(attribute), withinPercentage(0.1));
        }
      }
    }
  }

  @Test
  void aWarmStartSurvivesChangingChains() {
    WarmStart warm = new WarmStart();
    for (int seed = 0; seed < 12; seed++) {
      Problem free = sequence(new Random(7919L * seed), 3, 3 + seed % 4);
      Problem problem = free.withConstraints(List.of(halfway(RESPONSE_TIME, free)));
      assertThat(Planner.leastBreach(problem, warm).utility())
          .isCloseTo(Planner.leastBreach(problem).utility(), within(1e-6));
    }
  }

  @Test
  @Timeout(30)
  void eightyCandidatesAreQuick() {
    Problem free = sequence(new Random(1), 20, 80);
    Constraint limit = halfway(RESPONSE_TIME, free);

    assertThat(Planner.leastBreach(free.withConstraints(List.of(limit))).holds()).isTrue();
    Constraint promise = new Constraint("time", new Scope.Percent(0.9), RESPONSE_TIME, true, 700);
    assertThat(
            Planner.leastBreach(sequence(new Random(1), 5, 80).withConstraints(List.of(promise)))
                .holds())
        .isTrue();
  }
}
