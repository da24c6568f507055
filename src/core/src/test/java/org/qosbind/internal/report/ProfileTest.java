package org.qosbind.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

class ProfileTest {
  private static final List<Task> TASKS = List.of(task("a", 0.9, 0.5), task("b", 0.8, 0.3));
  private static final Map<String, Map<String, Double>> SHARES =
      Map.of("a", Map.of("x", 0.3, "y", 0.7), "b", Map.of("x", 0.7, "y", 0.3));
  private static final Policy SINGLY = new Policy(SHARES);
  private static final Policy TOGETHER =
      new Policy(
          SHARES,
          List.of(
              new Policy.Binding(0.3, Map.of("a", "x", "b", "y")),
              new Policy.Binding(0.7, Map.of("a", "y", "b", "x"))));

  private static Task task(String id, double x, double y) {
    return new Task(id, List.of(candidate("x", x), candidate("y", y)));
  }

  private static Candidate candidate(String id, double value) {
    return new Candidate(
        id,
        id,
        Qos.of(Attribute.BUILT_IN.stream().collect(Collectors.toMap(Attribute::name, a -> value))));
  }

  /** Task a beside a choice of b or two copies of b, and then a loop of a. */
  private static Problem problem(double again, int count) {
    List<Node> nodes =
        List.of(
            new Node.Call("a"),
            new Node.Call("b"),
            new Node.Copies(1, 2),
            new Node.Xor(List.of(1, 2), List.of(0.4, 0.6)),
            new Node.And(List.of(0, 3)),
            new Node.Loop("loop", 0, again, count),
            new Node.Seq(List.of(4, 5)));
    Goals goals =
        new Goals(
            Attribute.BUILT_IN, Map.of(Attribute.COST, 1.0), List.of(), Goals.Objective.EXPECTED);
    return new Problem(new Composition(nodes), TASKS, goals);
  }

  @Test
  void theWalkAgreesWithTheExactDistribution() {
    Problem problem = problem(0.5, 2);
    for (Policy policy : List.of(SINGLY, TOGETHER)) {
      for (Attribute attribute :
          List.of(
              Attribute.COST,
              Attribute.RESPONSE_TIME,
              Attribute.AVAILABILITY,
              Attribute.THROUGHPUT)) {
        Profile exact = Profile.of(problem, policy, attribute, 1).orElseThrow();
        Profile drawn =
            Profile.sampled(new InstanceSampler(problem, policy, attribute, 1), attribute)
                .orElseThrow();

        assertThat(exact.samples()).isZero();
        for (double share : List.of(0.0, 0.2, 0.5, 0.8, 1.0)) {
          Constraint bound =
              new Constraint("c", Scope.MEAN, attribute, share > 0, exact.quantile(share));
          assertThat(drawn.kept(bound))
              .isCloseTo(exact.kept(bound), within(2 * drawn.error(bound)));
          assertThat(drawn.worst(bound)).isCloseTo(exact.quantile(Math.ceil(share)), within(1e-12));
        }
        assertThat(drawn.histogram().stream().mapToDouble(Profile.Bin::share).sum())
            .isCloseTo(1, within(1e-9));
      }
    }
  }

  @Test
  void tasksOfAGroupShareOneDraw() {
    Problem free = problem(0.5, 2);
    ContractTerms group = ContractTerms.NONE.withGroups(Map.of("g", List.of("a", "b")));
    Problem problem = free.withGoals(free.goals().withRules(group));
    Map<String, Double> even = Map.of("x", 0.5, "y", 0.5);
    Policy policy = new Policy(Map.of("a", even, "b", even));
    Profile exact = Profile.of(problem, policy, Attribute.COST, 1).orElseThrow();
    InstanceSampler sampler = new InstanceSampler(problem, policy, Attribute.COST, 1);
    Profile drawn = Profile.sampled(sampler, Attribute.COST).orElseThrow();
    // Only y at both tasks, one call of b and no round of the loop cost this little.
    Constraint bound = new Constraint("c", Scope.MEAN, Attribute.COST, true, 0.85);
    assertThat(exact.kept(bound)).isCloseTo(0.5 * 0.4 * 0.5, within(1e-12));
    assertThat(drawn.kept(bound)).isCloseTo(exact.kept(bound), within(2 * drawn.error(bound)));
  }

  @Test
  void aLoopWithoutACountHasNoWorstDeviation() {
    Profile profile =
        Profile.of(problem(0.5, Node.Loop.UNCOUNTED), SINGLY, Attribute.COST, 1).orElseThrow();

    assertThat(profile.worstDeviation(new Constraint("c", Scope.MEAN, Attribute.COST, true, 3)))
        .isInfinite();
  }

  @Test
  void instancesTooLongToWalkGiveNoFigures() {
    assertThat(Profile.of(problem(1, 1_000_000_000), SINGLY, Attribute.REPUTATION, 1)).isEmpty();
  }
}
