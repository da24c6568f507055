package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;

class SteeringTest {
  private static final TestEngine ENGINE = TestEngine.builder().build();
  private final QosBind api = ENGINE.qosBind();

  @AfterAll
  static void close() {
    ENGINE.close();
  }

  private List<Long> calls(String id) {
    return api.candidates(id, "a").stream().map(CandidateState::calls).toList();
  }

  @Test
  void aDrainIsPreviewedAppliedRecordedAndUndone() {
    String id = ENGINE.deploy(process("drain").cheapestWithin(100).then(fastOrCheap("a")));
    assertThat(api.candidates(id, "a").get(0).realisedShare()).isNaN();
    assertThat(api.previewDrain(id, "a", "cheap", true).shares("a")).containsEntry("fast", 1.0);
    ENGINE.start(id, 10);

    ENGINE.engine.getIdentityService().setAuthenticatedUserId("operator");
    api.drain(id, "a", "cheap");
    ENGINE.engine.getIdentityService().clearAuthentication();
    ENGINE.start(id, 10);
    assertThat(api.history(id).get(1).reason()).contains("'cheap'", "drained by 'operator'");
    assertThatThrownBy(() -> api.drain(id, "a", "fast")).hasMessageContaining("last candidate");
    try (TestEngine other = TestEngine.builder().onDatabaseOf(ENGINE).build()) {
      assertThat(other.qosBind().candidates(id, "a").get(1).drained()).isTrue();
      assertThat(other.qosBind().policy(id).orElseThrow().shares("a")).containsEntry("cheap", 0.0);
    }

    assertThat(api.previewDrain(id, "a", "cheap", false).shares("a")).containsEntry("cheap", 0.5);
    assertThat(api.restore(id, "a", "cheap").shares("a")).containsEntry("cheap", 0.5);
    assertThat(calls(id)).containsExactly(15L, 5L);
    assertThat(api.candidates(id, "a").get(0).realisedShare()).isCloseTo(0.75, within(1e-9));
    assertThat(api.changes(id))
        .extracting(c -> c.user() + ":" + c.description())
        .containsExactly(":restored", "operator:drained");
  }

  @Test
  void aPreviewOfValuesIsWhatTheUpdateThenGives() {
    String id = ENGINE.deploy(process("preview").cheapestWithin(100).then(fastOrCheap("a")));
    Map<String, Double> slower = Map.of("responseTime", 250.0);
    ProcessPolicy preview = api.previewQos(id, "a", "cheap", slower);
    assertThat(preview.shares("a").get("fast")).isCloseTo(0.75, within(1e-9));
    assertThat(api.policy(id).orElseThrow().shares("a")).containsEntry("fast", 0.5);
    assertThat(api.changes(id)).isEmpty();

    assertThat(api.updateQos(id, "a", "cheap", slower).shares("a")).isEqualTo(preview.shares("a"));
    assertThat(api.previewReset(id, "a", "cheap").shares("a")).containsEntry("fast", 0.5);
  }

  @Test
  void aDrainedCandidateStillTakesTheCallsThatNoOtherMay() {
    String id =
        ENGINE.deploy(process("only").then(fastOrCheap("a").property("qos.when.fast", "${false}")));
    api.drain(id, "a", "cheap");
    ENGINE.start(id, 3);
    api.restore(id, "a", "cheap");

    assertThat(calls(id)).containsExactly(0L, 3L);
  }

  @Test
  void credentialsShowNeitherInTheApiNorInAnError() {
    String url = "https://user:secret@host.example/path?key=secret";
    String id = ENGINE.deploy(process("masked").then(service("a").candidate("x", url + " cost=1")));
    assertThat(api.candidates(id, "a").get(0).endpoint())
        .contains("host.example/path")
        .doesNotContain("secret");

    Model swapped =
        process("swapped")
            .then(
                service("a").candidate("x", "name " + url.replace("secret", "secret".repeat(60))));
    assertThatThrownBy(() -> ENGINE.deploy(swapped))
        .hasMessageContaining("qos.candidate.x")
        .hasMessageNotContaining("secret");
  }
}
