package org.qosbind.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.qosbind.internal.planning.constraints.WarmStart;
import org.qosbind.internal.planning.paper.StaticBindings;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

class PlannerPropertiesTest {

  @Property(tries = 400, seed = "1")
  void agreesWithTheWholeLinearProgram(@ForAll long seed) {
    Problem problem = RandomProblems.of(seed, 12, 7, true);
    assertSame(utility(problem), WholeProgram.utility(problem));
  }

  @Property(tries = 200, seed = "2")
  void isNeverWorseThanTheBestStaticBinding(@ForAll long seed) {
    Problem problem = RandomProblems.of(seed, 5, 4, false);
    Plan.Solved fixed = StaticBindings.best(problem).orElse(null);
    Assume.that(fixed != null);
    assertThat(utility(problem).orElseThrow()).isGreaterThan(fixed.utility() - 1e-9);
  }

  @Property(tries = 200, seed = "3")
  void unitsDoNotChangeTheUtility(@ForAll long seed, @ForAll @IntRange(min = -6, max = 9) int e) {
    Problem problem = RandomProblems.of(seed, 12, 7, true);
    assertSame(utility(scaled(problem, Math.pow(10, e))), utility(problem));
  }

  @Property(tries = 200, seed = "4")
  void theOrderOfCandidatesDoesNotChangeTheUtility(@ForAll long seed) {
    Problem problem = RandomProblems.of(seed, 12, 7, true);
    Problem shuffled =
        problem.mapTasks(
            task -> {
              List<Candidate> candidates = new ArrayList<>(task.candidates());
              Collections.shuffle(candidates, new Random(seed));
              return new Task(task.id(), candidates);
            });
    assertSame(utility(shuffled), utility(problem));
  }

  @Property(tries = 300, seed = "5", maxDiscardRatio = 30)
  void aConflictIsSmallestAndItsRemediesAreNearest(@ForAll long seed) {
    Problem problem = RandomProblems.of(seed, 6, 4, true);
    Plan plan = Planner.plan(problem);
    Assume.that(plan instanceof Plan.Infeasible);
    List<Constraint> conflict = ((Plan.Infeasible) plan).conflict();
    List<Constraint> all = problem.goals().constraints();
    assertThat(WholeProgram.utility(problem.withConstraints(conflict))).isEmpty();
    for (int subset = 0; subset < 1 << all.size(); subset++) {
      int bits = subset;
      var some = all.stream().filter(c -> (bits >> all.indexOf(c) & 1) == 1).toList();
      if (some.size() < conflict.size()) {
        assertThat(WholeProgram.utility(problem.withConstraints(some))).isPresent();
      }
    }
    assertThat(((Plan.Infeasible) plan).remedies()).isNotEmpty();
    for (List<Constraint> remedy : ((Plan.Infeasible) plan).remedies()) {
      assertThat(utility(loosened(problem, remedy, 0))).isPresent();
      assertThat(utility(loosened(problem, remedy, 1e-4))).isEmpty();
    }
    assertThat(Planner.leastBreach(problem).constraints()).anyMatch(state -> !state.holds());
  }

  @Property(tries = 150, seed = "6")
  void aMeanTimeThatAStaticBindingKeepsIsKeptForTheTrueMean(@ForAll long seed) {
    Problem free = RandomProblems.of(seed, 6, 3, false).withConstraints(List.of());
    Problem hurried =
        free.withGoals(free.goals().withWeights(Map.of(Attribute.RESPONSE_TIME, 1.0)));
    double least = StaticBindings.best(hurried).orElseThrow().expected().get("responseTime");
    Constraint limit = new Constraint("k", Scope.MEAN, Attribute.RESPONSE_TIME, true, 1.1 * least);
    Plan.Solved plan = (Plan.Solved) Planner.plan(free.withConstraints(List.of(limit)));
    assertThat(plan.expected().get("responseTime")).isLessThan(limit.bound() + 1e-5);
    assertThat(plan.constraints()).allMatch(ConstraintState::holds);
  }

  private static Problem loosened(Problem problem, List<Constraint> remedy, double takenBack) {
    Map<String, Constraint> changed = new HashMap<>();
    for (Constraint c : remedy) {
      changed.put(c.name(), c.withBound(c.bound() * (1 + (c.upper() ? -takenBack : takenBack))));
    }
    return problem.withConstraints(
        problem.goals().constraints().stream()
            .map(c -> changed.getOrDefault(c.name(), c))
            .toList());
  }

  private static Problem scaled(Problem problem, double factor) {
    List<Node> nodes = new ArrayList<>(problem.composition().nodes());
    nodes.replaceAll(
        n -> n instanceof Node.Fixed f ? new Node.Fixed(f.element(), scaled(f.qos(), factor)) : n);
    Problem tasks = problem.mapTasks(t -> t.map(c -> c.withQos(scaled(c.qos(), factor))));
    return new Problem(new Composition(nodes), tasks.tasks(), problem.goals())
        .withConstraints(
            problem.goals().constraints().stream()
                .map(
                    c ->
                        c.attribute() == Attribute.AVAILABILITY
                            ? c
                            : c.withBound(c.bound() * factor))
                .toList());
  }

  private static Qos scaled(Qos qos, double factor) {
    Map<String, Double> values = new HashMap<>(qos.asMap());
    values.replaceAll((name, value) -> name.equals("availability") ? value : value * factor);
    return Qos.of(values);
  }

  private static OptionalDouble utility(Problem problem) {
    return Planner.plan(problem) instanceof Plan.Solved solved
        ? OptionalDouble.of(solved.utility())
        : OptionalDouble.empty();
  }

  private static void assertSame(OptionalDouble actual, OptionalDouble expected) {
    assertThat(actual.orElse(-1)).isCloseTo(expected.orElse(-1), within(1e-6));
  }

  @Property(tries = 25, seed = "7")
  void aWarmStartChangesNoUtility(@ForAll long seed) {
    Random random = new Random(seed);
    Problem problem =
        random.nextBoolean()
            ? RandomProblems.of(seed, 40, 7, true)
            : RandomProblems.sequence(seed, 120, 7);
    WarmStart warm = new WarmStart();
    for (int change = 0; change < 8; change++) {
      double again =
          Planner.plan(problem, warm) instanceof Plan.Solved solved ? solved.utility() : -1;
      assertThat(again).isCloseTo(utility(problem).orElse(-1), within(1e-6));
      Task changed = problem.tasks().get(random.nextInt(problem.tasks().size()));
      problem =
          change == 5
              ? RandomProblems.of(seed + 1, 40, 7, true)
              : problem.mapTasks(task -> task.equals(changed) ? changed(task, random) : task);
    }
  }

  @Property(tries = 15, seed = "8")
  void longSequencesAgreeWithTheWholeLinearProgram(@ForAll long seed) {
    Problem problem = RandomProblems.sequence(seed, 60, 5);
    assertSame(utility(problem), WholeProgram.utility(problem));
  }

  private static Task changed(Task task, Random random) {
    List<Candidate> candidates = new ArrayList<>(task.candidates());
    Candidate first = candidates.get(0);
    if (candidates.size() < 4 || random.nextBoolean()) {
      candidates.set(0, first.withQos(first.qos().with(Map.of("cost", 0.1 * random.nextDouble()))));
    } else if (random.nextBoolean()) {
      candidates.set(0, first.withShares(0, 0));
    } else {
      candidates.remove(candidates.size() - 1);
    }
    return new Task(task.id(), candidates);
  }
}
