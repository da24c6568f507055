package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.camunda.bpm.engine.ParseException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Business rule tasks and message events make calls as service tasks do. */
class OtherElementsTest extends CallFixture {
  private Model modelWith(String tag, String implementation, Step annotated) {
    return model()
        .then(
            tag.endsWith("Task")
                ? annotated.tag(tag).implementation(implementation)
                : annotated
                    .tag(tag)
                    .implementation("")
                    .body("<messageEventDefinition " + implementation + "/>"));
  }

  private void start(String tag, String implementation, Step annotated) {
    String xml = modelWith(tag, implementation, annotated).xml();
    deploy(
        tag.equals("endEvent")
            ? xml.replaceAll("<endEvent id='end'/>|<sequenceFlow id='a_end'[^>]*>", "")
            : xml);
    engine.start(definition);
  }

  @ParameterizedTest
  @ValueSource(strings = {"businessRuleTask", "intermediateThrowEvent", "endEvent"})
  void aDelegateIsPlannedBoundAndFailsOver(String tag) {
    providers.down.add("x-url");

    start(
        tag,
        "camunda:delegateExpression='${providers}'",
        Providers.task("a", "").property("qos.failover", "true"));

    assertThat(providers.called).containsExactly("x-url", "y-url");
    assertThat(engine.qosBind().policy(definition).orElseThrow().expected())
        .containsEntry("cost", 1.0);
    assertCountsAreTheProviders();
  }

  @ParameterizedTest
  @ValueSource(strings = {"businessRuleTask", "intermediateThrowEvent", "endEvent"})
  void aWorkersTaskIsRerouted(String tag) {
    start(tag, EXTERNAL, Providers.task("a", ""));

    failAt("x-url");
    engine
        .engine
        .getExternalTaskService()
        .complete(fetchAs("worker", "y-url").get(0).getId(), "worker");

    assertThat(instances()).isZero();
    assertCounts(engine, "y", 1, 0);
  }

  @ParameterizedTest
  @CsvSource({"businessRuleTask, camunda:decisionRef=\"d\"", "intermediateThrowEvent, id=\"m\""})
  void oneThatCallsNobodyIsRefusedAsTheEngineRefusesAFile(String tag, String implementation) {
    Model model = modelWith(tag, implementation, Providers.task("a", ""));

    assertThatThrownBy(() -> engine.deploy(model))
        .isInstanceOfSatisfying(
            ParseException.class,
            refusal ->
                assertThat(refusal.getResorceReports())
                    .singleElement()
                    .satisfies(
                        report -> {
                          assertThat(report.getResourceName()).isEqualTo(model.key() + ".bpmn");
                          assertThat(report.getErrors().get(0).getMessage())
                              .contains("with an implementation");
                        }));
  }
}
