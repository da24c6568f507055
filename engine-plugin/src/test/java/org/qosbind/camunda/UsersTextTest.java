package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.output;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qosbind.camunda.testkit.Calls;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** The engine reads untidy annotations as the planner does, and leaves a catalog's text alone. */
class UsersTextTest {
  private static final String EXPRESSION = "${1+1}";

  @AutoClose private static TestEngine engine;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    Path catalog = folder.resolve("catalog.csv");
    String csv = "Service;Candidate;Endpoint;Cost (€)\r\nsms;#{2+2};" + EXPRESSION + ";0,03\r\n";
    Files.writeString(catalog, csv, Charset.forName("windows-1252"));
    engine = TestEngine.builder().plugin(plugin -> plugin.setCatalog(catalog.toString())).build();
  }

  @AfterEach
  void reset() {
    engine.reset();
  }

  private static Step fromCatalog(String id) {
    return service(id).property("QoS.Service ", "\u00a0sms ");
  }

  @Test
  void anUntidyModelIsBoundAsTheCleanOne() {
    Model model =
        process("p")
            .property("QOS.WEIGHT.COST", "1,0")
            .property("qos.Constraint.speed", "Mean  ResponseTime ≤ 0,1 s")
            .then(
                service("a")
                    .property(
                        " QoS.Candidate.Fast", "\u00a0Fast-url\u00a0Cost=3 responsetime=50 MS")
                    .property("qos. candidate. cheap", "cheap-url cost = 1 responseTime=150 ms"));

    engine.start(engine.deploy(model), 10);

    assertThat(engine.calls.counts("a")).containsEntry("Fast", 5L).containsEntry("cheap", 5L);
    assertThat(engine.calls.all())
        .extracting(Calls.Call::endpoint)
        .containsOnly("Fast-url", "cheap-url");
  }

  @Test
  void anEndpointStaysTextInADelegateAMappingAndATopic() {
    Model model =
        process("p")
            .then(
                fromCatalog("a").mapping(input("url", "${qosEndpoint}") + output("seen", "${url}")))
            .then(
                fromCatalog("b")
                    .implementation("camunda:type='external' camunda:topic='${qosEndpoint}'"));

    String instance = engine.start(engine.deploy(model));

    assertThat(engine.calls.all())
        .containsExactly(new Calls.Call(instance, "a", "#{2+2}", EXPRESSION));
    assertThat(engine.runtime().getVariable(instance, "seen")).isEqualTo(EXPRESSION);
    var waiting = engine.engine.getExternalTaskService().createExternalTaskQuery().singleResult();
    assertThat(waiting.getTopicName()).isEqualTo(EXPRESSION);
  }
}
