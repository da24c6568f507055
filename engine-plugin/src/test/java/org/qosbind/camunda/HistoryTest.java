package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** The option {@code recordChoices}. */
class HistoryTest {
  @AutoClose
  private static final TestEngine ENGINE =
      TestEngine.builder()
          .configure(c -> c.setHistory("full"))
          .plugin(plugin -> plugin.setRecordChoices(true))
          .build();

  @AfterEach
  void reset() {
    ENGINE.reset();
  }

  @Test
  void eachActivityInstanceHasItsChoice() {
    Step mapped = fastOrCheap("b").mapping(input("url", "${qosEndpoint}"));
    Model model = process("p").cheapestWithin(400).then(fastOrCheap("a").multiInstance(true, 3));
    ENGINE.start(ENGINE.deploy(model.then(mapped)), 2);

    var history = ENGINE.engine.getHistoryService();
    List<String> recorded = new ArrayList<>();
    for (var run :
        history.createHistoricActivityInstanceQuery().activityType("serviceTask").list()) {
      var query = history.createHistoricVariableInstanceQuery().variableName("qosCandidate");
      Object candidate = query.activityInstanceIdIn(run.getId()).singleResult().getValue();
      recorded.add(run.getProcessInstanceId() + run.getActivityId() + candidate);
    }
    assertThat(recorded)
        .hasSize(8)
        .containsExactlyInAnyOrderElementsOf(
            ENGINE.calls.all().stream().map(c -> c.instance() + c.task() + c.candidate()).toList());
  }

  @Test
  void aRestartDoesNotTurnARecordIntoAVariable() {
    String id = ENGINE.deploy(process("p").then(fastOrCheap("a")).then(service("after")));
    String ended = ENGINE.start(id);

    ENGINE
        .runtime()
        .restartProcessInstances(id)
        .processInstanceIds(ended)
        .startBeforeActivity("after")
        .execute();

    assertThat(ENGINE.calls.candidates("after")).containsExactly(null, null);
  }
}
