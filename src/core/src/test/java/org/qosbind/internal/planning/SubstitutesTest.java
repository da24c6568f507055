package org.qosbind.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Task;

class SubstitutesTest {
  private static final List<String> ALL = List.of("dear", "steady", "erratic", "slow");
  private static final Constraint ALWAYS =
      new Constraint("a", Scope.ALWAYS, RESPONSE_TIME, true, 300);
  private static final Constraint MOSTLY =
      new Constraint("m", new Scope.Percent(0.99), RESPONSE_TIME, true, 400);

  private static Candidate candidate(String id, double cost, double millis) {
    return new Candidate(id, id, Qos.of(Map.of("cost", cost, "responseTime", millis)));
  }

  /** Task "a", perhaps twice, and then task "b". */
  private static Substitutes judge(boolean loop, Constraint... constraints) {
    List<Candidate> candidates =
        List.of(
            candidate("dear", 9, 10),
            candidate("steady", 3, 100),
            candidate("erratic", 2, 100)
                .withSpread(new Spread(List.of(0.5, 5.5), List.of(0.9, 0.1))),
            candidate("slow", 1, 250));
    Node first = loop ? new Node.Loop("l", 0, 1, 2) : new Node.Seq(List.of(0));
    Composition composition =
        new Composition(
            List.of(new Node.Call("a"), new Node.Call("b"), first, new Node.Seq(List.of(2, 1))));
    Goals goals =
        new Goals(
            Attribute.BUILT_IN, Map.of(COST, 1.0), List.of(constraints), Goals.Objective.EXPECTED);
    return new Substitutes(
        new Problem(
            composition, List.of(new Task("a", candidates), new Task("b", candidates)), goals));
  }

  @Test
  void ranksByAlwaysThenPercentagesThenUtility() {
    var instance = Map.of("a", List.of("steady"));

    assertThat(judge(false, MOSTLY).best(instance, "b", ALL).candidate()).isEqualTo("slow");
    assertThat(judge(false, ALWAYS).best(instance, "b", ALL).candidate()).isEqualTo("erratic");
    Substitutes both = judge(false, ALWAYS, MOSTLY);
    assertThat(both.best(instance, "b", ALL).candidate()).isEqualTo("steady");
    Substitutes.Verdict forced = both.best(instance, "b", List.of("slow", "erratic"));
    assertThat(forced.candidate()).isEqualTo("erratic");
    assertThat(forced.keepsPromises()).isFalse();
  }

  @Test
  void aRepeatedTaskCountsWithTheWorstThatItHasHad() {
    var instance = Map.of("a", List.of("steady", "dear"));

    assertThat(judge(false, ALWAYS).breach(instance, "b", "slow")).isZero();
    assertThat(judge(true, ALWAYS).breach(instance, "b", "slow")).isEqualTo(0.5);
  }
}
