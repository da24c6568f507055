package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.service;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

class CalledProcessTest {
  private final TestEngine engine = TestEngine.builder().build();

  @AfterEach
  void close() {
    engine.close();
  }

  private static Model callee(int millis) {
    return process("callee")
        .then(service("b").candidate("only", "url cost=1 responseTime=" + millis));
  }

  private static Model caller(String binding) {
    Step call = Step.of("callActivity", "call").attribute("calledElement='callee' " + binding);
    return process("caller").cheapestWithin(150).then(fastOrCheap("a")).then(call);
  }

  private double fastShare(TestEngine node) {
    var query = node.engine.getRepositoryService().createProcessDefinitionQuery();
    String id = query.processDefinitionKey("caller").latestVersion().singleResult().getId();
    return node.qosBind().policy(id).orElseThrow().shares("a").get("fast");
  }

  @Test
  void aProcessOfTheSameDeploymentUsesUpPartOfTheBound() {
    engine.deploy(callee(10));
    engine.deploy(engine.deployment(caller(""), callee(75)));

    assertThat(fastShare(engine)).isCloseTo(0.75, within(1e-9));
  }

  @Test
  void theBindingDecidesWhichVersionCountsAlsoAfterARestart() {
    engine.deploy(callee(25));
    engine.deploy(callee(50));
    engine.deploy(caller(""));
    assertThat(fastShare(engine)).isCloseTo(0.5, within(1e-9));

    engine.deploy(
        caller("camunda:calledElementBinding='version' camunda:calledElementVersion='1'"));
    try (TestEngine restarted = TestEngine.builder().onDatabaseOf(engine).build()) {
      assertThat(fastShare(restarted)).isCloseTo(0.25, within(1e-9));
    }
  }

  @Test
  void anotherTenantsProcessIsNotKnown() {
    engine.deploy(engine.deployment(callee(50)).tenantId("other"));
    String id = engine.deploy(caller(""));

    assertThat(engine.qosBind().policy(id).orElseThrow().warnings())
        .anyMatch(w -> w.contains("is not known"));
  }

  @ParameterizedTest
  @CsvSource({"other, 0.75", "${null}, 0.25", "${execution.tenantId}, 0.5"})
  void aCallThatNamesATenantIsFollowedThere(String tenant, double fast) {
    engine.deploy(callee(25));
    engine.deploy(engine.deployment(callee(75)).tenantId("other"));

    engine.deploy(
        engine
            .deployment(caller("camunda:calledElementTenantId='" + tenant + "'"), callee(50))
            .tenantId("own"));

    assertThat(fastShare(engine)).isCloseTo(fast, within(1e-9));
  }

  @Test
  void thatProcessCallsOthersInItsOwnTenant() {
    Model passesOn =
        process("callee").then(Step.of("callActivity", "on").attribute("calledElement='leaf'"));
    engine.deploy(
        process("leaf").then(service("b").candidate("only", "url cost=1 responseTime=10")));
    engine.deploy(
        engine
            .deployment(
                passesOn,
                process("leaf").then(service("b").candidate("only", "url cost=1 responseTime=75")))
            .tenantId("other"));

    engine.deploy(caller("camunda:calledElementTenantId='other'"));

    assertThat(fastShare(engine)).isCloseTo(0.75, within(1e-9));
  }
}
