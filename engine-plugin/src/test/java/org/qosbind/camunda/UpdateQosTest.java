package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.camunda.bpm.engine.AuthorizationException;
import org.camunda.bpm.engine.authorization.Authorization;
import org.camunda.bpm.engine.authorization.Permissions;
import org.camunda.bpm.engine.authorization.Resources;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qosbind.camunda.ProcessPolicy.Status;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Changing a candidate's values through the API. */
class UpdateQosTest {
  private static final Map<String, Double> CHEAPER = Map.of("cost", 0.5);

  private static TestEngine engine;

  @BeforeAll
  static void startEngine(@TempDir Path folder) throws IOException {
    Path catalog =
        Files.writeString(
            folder.resolve("catalog.csv"),
            """
            service,candidate,endpoint,cost,responseTime
            sms,fast,fast-url,3,50ms
            sms,cheap,cheap-url,1,150ms
            """);
    engine =
        TestEngine.builder()
            .plugin(plugin -> plugin.setCatalog(catalog.toString()))
            .plugin(plugin -> plugin.setCacheSize(4))
            .build();
  }

  @AfterEach
  void reset() {
    engine.reset();
  }

  @AfterAll
  static void closeEngine() {
    engine.close();
  }

  private static Model cheapest(String key, Step task) {
    return process(key).property("qos.weight.cost", "1").then(task);
  }

  private static double fastShare(String id, String task) {
    return engine.qosBind().policy(id).orElseThrow().shares(task).get("fast");
  }

  @Test
  void runningInstancesRebind() {
    Step later = fastOrCheap("a").attribute("camunda:asyncBefore='true'");
    String id = engine.deploy(cheapest("running", later));
    engine.start(id, 3);
    ProcessPolicy before = engine.qosBind().policy(id).orElseThrow();

    ProcessPolicy after = engine.qosBind().updateQos(id, "a", "fast", CHEAPER);
    engine.runJobs();

    assertThat(before.shares("a")).isEqualTo(Map.of("fast", 0.0, "cheap", 1.0));
    assertThat(after.expected().get("responseTime")).isCloseTo(50, within(1e-9));
    assertThat(engine.calls.candidates("a")).containsExactly("fast", "fast", "fast");
  }

  @Test
  void anInlineCandidateKeepsItsValuesAcrossVersionsWhileItsEndpointStays() {
    String first = engine.deploy(cheapest("inline", fastOrCheap("a")).then(fastOrCheap("b")));
    String second = engine.deploy(cheapest("inline", fastOrCheap("a")));
    engine.qosBind().updateQos(second, "a", "fast", CHEAPER);
    Step moved = service("a").candidate("fast", "new-url cost=3").candidate("cheap", "url cost=1");

    assertThat(fastShare(first, "a")).isOne();
    assertThat(fastShare(first, "b")).isZero();
    assertThat(fastShare(engine.deploy(cheapest("inline", fastOrCheap("a"))), "a")).isOne();
    assertThat(fastShare(engine.deploy(cheapest("inline", moved)), "a")).isZero();
    assertThat(fastShare(engine.deploy(cheapest("other", fastOrCheap("a"))), "a")).isZero();
  }

  @Test
  void aCatalogCandidateIsSharedByAllProcessesOfOneTenant() {
    Model other = cheapest("other", service("b").property("qos.service", "sms"));
    String updated = engine.deploy(cheapest("one", service("a").property("qos.service", "sms")));
    String sameTenant = engine.deploy(other);
    String otherTenant = engine.deploy(engine.deployment(other).tenantId("acme"));

    engine.qosBind().updateQos(updated, "a", "fast", CHEAPER);

    assertThat(fastShare(sameTenant, "b")).isOne();
    assertThat(fastShare(otherTenant, "b")).isZero();
  }

  @Test
  void anUpdateSurvivesTheEnginesCache() {
    String id = engine.deploy(cheapest("evicted", fastOrCheap("a")));
    engine.qosBind().updateQos(id, "a", "fast", CHEAPER);

    engine.configuration.getDeploymentCache().discardProcessDefinitionCache();
    engine.start(id);

    assertThat(engine.calls.candidates("a")).containsExactly("fast");
  }

  @Test
  void updatesSurviveWhenThereAreMoreDefinitionsThanTheCacheHolds() {
    List<String> ids =
        IntStream.range(0, 10)
            .mapToObj(i -> engine.deploy(cheapest("many" + i, fastOrCheap("a"))))
            .toList();
    ids.forEach(id -> engine.qosBind().updateQos(id, "a", "fast", CHEAPER));

    ids.forEach(engine::start);

    assertThat(engine.calls.counts("a")).isEqualTo(Map.of("fast", 10L));
  }

  @Test
  void impossibleConstraintsAreBrokenLeastUntilTheValuesRecover() {
    String id = engine.deploy(process("slow").cheapestWithin(100).then(fastOrCheap("a")));

    ProcessPolicy slow = engine.qosBind().updateQos(id, "a", "fast", Map.of("responseTime", 120.0));
    ProcessPolicy again = engine.qosBind().updateQos(id, "a", "fast", Map.of("responseTime", 50.0));

    assertThat(slow.status()).isEqualTo(Status.LEAST_BREACH);
    assertThat(slow.shares("a").get("fast")).isCloseTo(1, within(1e-4));
    assertThat(slow.constraints().get(0).holds()).isFalse();
    assertThat(slow.warnings()).anyMatch(warning -> warning.contains("speed"));
    assertThat(again.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void aBadUpdateNamesItsCauseAndChangesNothing() {
    String id = engine.deploy(cheapest("bad", fastOrCheap("a")));

    assertRefused("nope", "a", "fast", CHEAPER, "nope");
    assertRefused(id, "z", "fast", CHEAPER, "'z' is no bound task");
    assertRefused(id, "a", "z", CHEAPER, "'z' is no candidate");
    assertRefused(id, "a", "fast", Map.of("cost", 0.5, "cots", 1.0), "cots");
    assertRefused(id, "a", "fast", Map.of("cost", Double.NaN), "cost");
    assertRefused(id, "a", "fast", Map.of("availability", 99.0), "availability");
    assertThat(engine.qosBind().updateQos(id, "a", "cheap", Map.of("cost", 1.0)).shares("a"))
        .containsEntry("fast", 0.0);
  }

  private static void assertRefused(
      String id, String task, String candidate, Map<String, Double> values, String cause) {
    assertThatThrownBy(() -> engine.qosBind().updateQos(id, task, candidate, values))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aUserWhoMayOnlyReadCannotUpdate() {
    String id = engine.deploy(cheapest("guarded", fastOrCheap("a")));
    var authorizations = engine.engine.getAuthorizationService();
    Authorization read = authorizations.createNewAuthorization(Authorization.AUTH_TYPE_GRANT);
    read.setUserId("reader");
    read.setResource(Resources.PROCESS_DEFINITION);
    read.setResourceId("guarded");
    read.addPermission(Permissions.READ);
    authorizations.saveAuthorization(read);
    engine.configuration.setAuthorizationEnabled(true);
    try {
      engine.engine.getIdentityService().setAuthenticatedUserId("stranger");
      assertThatThrownBy(() -> fastShare(id, "a")).isInstanceOf(AuthorizationException.class);
      engine.engine.getIdentityService().setAuthenticatedUserId("reader");
      assertThatThrownBy(() -> engine.qosBind().updateQos(id, "a", "fast", CHEAPER))
          .isInstanceOf(AuthorizationException.class);
      assertThat(fastShare(id, "a")).isZero();
    } finally {
      engine.engine.getIdentityService().clearAuthentication();
      engine.configuration.setAuthorizationEnabled(false);
    }
  }
}
