package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.internal.runtime.testkit.Step;

/** What instances do replaces what the model declares. */
class CountingTest extends CallFixture {

  @Test
  void branchesAndRoundsCountOnlyWhenTheyCommit() {
    String loop =
        "<multiInstanceLoopCharacteristics><loopCardinality>${rounds}</loopCardinality>"
            + "</multiInstanceLoopCharacteristics>";
    String skip =
        "<sequenceFlow id='skip' sourceRef='choice' targetRef='end'>"
            + "<conditionExpression>${rounds == 0}</conditionExpression></sequenceFlow>";
    String xml =
        model()
            .then(Step.of("exclusiveGateway", "choice").attribute("default='choice_a'"))
            .then(Providers.Way.CLASS.task("a").body(loop))
            .xml()
            .replace("<endEvent id='end'/>", skip + end());
    deploy(xml);
    assertThat(expectedCost()).isEqualTo(0.5);

    for (int i = 0; i < 100; i++) {
      assertThatThrownBy(() -> start(0)).hasMessageContaining("nobody");
      start(3);
    }
    engine.round();

    // Counting the instances that rolled back would give 1.5.
    assertThat(expectedCost()).isBetween(2.4, 3.01);
  }

  private static String end() {
    String failsWhenSkipped = listener("start", "${rounds == 0 ? nobody : 1}");
    return "<endEvent id='end'><extensionElements>%s</extensionElements></endEvent>"
        .formatted(failsWhenSkipped);
  }

  private void start(int rounds) {
    engine.runtime().startProcessInstanceById(definition, Map.of("rounds", rounds));
  }

  private double expectedCost() {
    return engine.qosBind().policy(definition).orElseThrow().expected().get("cost");
  }
}
