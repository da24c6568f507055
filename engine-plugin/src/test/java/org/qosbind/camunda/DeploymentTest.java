package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.container.impl.metadata.PropertyHelper;
import org.camunda.bpm.engine.ProcessEngineException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qosbind.camunda.ProcessPolicy.Status;
import org.qosbind.camunda.testkit.Calls;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** What is admitted, what is refused, and what happens to models that are already deployed. */
class DeploymentTest {
  @AutoClose private static final TestEngine ENGINE = TestEngine.builder().build();

  @AutoClose
  private static final TestEngine WITHOUT_PLUGIN =
      TestEngine.builder().withoutPlugin().onDatabaseOf(ENGINE).build();

  @AfterEach
  void reset() {
    ENGINE.reset();
  }

  private static Model sound(String key) {
    return process(key).cheapestWithin(100).then(fastOrCheap("a"));
  }

  @Test
  void aSlowCheapAndAFastDearProviderShareTheCallsEqually() {
    String id = ENGINE.deploy(sound("p"));
    ENGINE.start(id, 10);

    ProcessPolicy policy = ENGINE.qosBind().policy(id).orElseThrow();
    assertThat(policy.status()).isEqualTo(Status.OPTIMAL);
    assertThat(policy.tasks()).containsExactly("a");
    assertThat(policy.shares("a").get("fast")).isCloseTo(0.5, within(1e-6));
    assertThat(policy.utility()).isCloseTo(0.5, within(1e-6));
    assertThat(policy.expected().get("cost")).isCloseTo(2, within(1e-6));
    assertThat(policy.constraints())
        .singleElement()
        .matches(state -> state.name().equals("speed") && state.holds() && state.bound() == 100);
    assertThat(ENGINE.calls.counts("a")).isEqualTo(Map.of("fast", 5L, "cheap", 5L));
  }

  @Test
  void aMistypedPrefixIsDeployedWithAWarning() {
    String id = ENGINE.deploy(sound("p").property("qos_constraint.q", "mean cost <= 1"));

    assertThat(ENGINE.qosBind().policy(id).orElseThrow().warnings())
        .singleElement()
        .asString()
        .contains("Did you mean 'qos.constraint.q'?");
  }

  @Test
  void withoutABoundTaskAMistypedPrefixIsLogged() {
    PrintStream before = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    try {
      ENGINE.deploy(process("p").then(service("a").property("qos_service", "sms")));
    } finally {
      System.setErr(before);
    }

    assertThat(log.toString(StandardCharsets.UTF_8)).contains("Did you mean 'qos.service'?");
  }

  @Test
  void oneExceptionListsTheMistakesOfAllFilesAndNothingIsDeployed() {
    Model typos =
        process("typos")
            .then(service("a").candidate("x", "url responsTime=5ms"))
            .then(service("b").candidate("y", "url cost=NaN"));
    Model tight = process("tight").cheapestWithin(10).then(fastOrCheap("a"));

    assertThatThrownBy(() -> ENGINE.deployment(sound("good"), typos, tight).deploy())
        .isInstanceOf(ProcessEngineException.class)
        .hasMessageContainingAll(
            "typos.bpmn",
            "qos.candidate.x",
            "responsTime",
            "qos.candidate.y",
            "tight.bpmn",
            "speed")
        .hasMessageNotContaining("good.bpmn");

    assertThat(ENGINE.engine.getRepositoryService().createDeploymentQuery().count()).isZero();
    assertThat(ENGINE.configuration.getDeploymentCache().getProcessDefinitionCache().isEmpty())
        .isTrue();
  }

  @Test
  void aMistakeCannotForgeALineOfTheMessage() {
    Model model = process("p").then(fastOrCheap("a").property("qos.x&#10;- forged", "1"));

    assertThatThrownBy(() -> ENGINE.deploy(model))
        .hasMessageContaining("forged")
        .hasMessageNotContaining("\n- forged");
  }

  @Test
  void aModelWithoutAnnotationsGetsNoHooks() {
    String id = ENGINE.deploy(process("p").then(service("a").property("owner", "sales")));
    ENGINE.start(id);

    var parsed = ENGINE.configuration.getDeploymentCache().getProcessDefinitionCache().get(id);
    assertThat(parsed.findActivity("a").getListeners()).isEmpty();
    assertThat(ENGINE.calls.candidates("a")).containsExactly((String) null);
    assertThat(ENGINE.qosBind().policy(id)).isEmpty();
  }

  @Test
  void aDeploymentWithoutModelsPasses() {
    assertThat(ENGINE.deployment().addString("notes.txt", "qos.service").deploy()).isNotNull();
  }

  @Test
  void aModelRunsInTheCommandThatDeploysIt() {
    ENGINE
        .configuration
        .getCommandExecutorTxRequired()
        .execute(context -> ENGINE.start(ENGINE.deploy(sound("p"))));

    assertThat(ENGINE.calls.candidates("a")).singleElement().isIn("fast", "cheap");
  }

  @Test
  void instancesThatWaitedBeforeThePluginCameAreBound() {
    Step task = fastOrCheap("a").attribute("camunda:asyncBefore='true'");
    WITHOUT_PLUGIN.start(WITHOUT_PLUGIN.deploy(process("p").cheapestWithin(75).then(task)), 4);
    ENGINE.runJobs();

    assertThat(ENGINE.calls.counts("a")).isEqualTo(Map.of("fast", 3L, "cheap", 1L));
  }

  @Test
  void anOlderModelWithMistakesSpreadsItsCallsEvenlyAndCanBeDeleted() {
    String id = WITHOUT_PLUGIN.deploy(sound("p").property("qos.wieght.cost", "1"));
    ENGINE.start(id, 10);

    ProcessPolicy policy = ENGINE.qosBind().policy(id).orElseThrow();
    assertThat(policy.status()).isEqualTo(Status.FALLBACK);
    assertThat(policy.warnings()).anyMatch(warning -> warning.contains("qos.wieght.cost"));
    assertThat(ENGINE.calls.counts("a")).isEqualTo(Map.of("fast", 5L, "cheap", 5L));
    assertThat(ENGINE.calls.all()).allMatch(c -> c.endpoint().equals(c.candidate() + "-url"));
    assertThatThrownBy(() -> ENGINE.qosBind().updateQos(id, "a", "fast", Map.of("cost", 1.0)))
        .isInstanceOf(IllegalStateException.class);

    ENGINE.configuration.getDeploymentCache().discardProcessDefinitionCache();
    ENGINE.reset();
    assertThat(ENGINE.qosBind().policy(id)).isEmpty();
  }

  @Test
  void anOlderModelWhoseConstraintsCannotHoldBreaksThemLeast() {
    String id = WITHOUT_PLUGIN.deploy(process("p").cheapestWithin(10).then(fastOrCheap("a")));
    ENGINE.start(id, 4);

    assertThat(ENGINE.calls.candidates("a")).containsOnly("fast");
    assertThat(ENGINE.qosBind().policy(id).orElseThrow().status()).isEqualTo(Status.LEAST_BREACH);
  }

  @Test
  void aTaskWhoseServiceIsGoneRunsUnboundWhileOthersKeepTheirCandidates() {
    Model model = sound("p").then(service("b").property("qos.service", "gone"));
    String id = WITHOUT_PLUGIN.deploy(model);
    ENGINE.start(id);

    assertThat(ENGINE.calls.candidates("a")).singleElement().isIn("fast", "cheap");
    assertThat(ENGINE.calls.candidates("b")).containsExactly((String) null);
    assertThat(ENGINE.qosBind().policy(id).orElseThrow().warnings())
        .anyMatch(w -> w.contains("gone"));
  }

  @Test
  void allMistakesInTheSettingsStopTheStartTogether(@TempDir Path folder) {
    var builder =
        TestEngine.builder()
            .plugin(plugin -> plugin.setCacheSize(0))
            .plugin(plugin -> plugin.setCatalog(folder.resolve("missing.csv").toString()));

    assertThatThrownBy(builder::build).hasMessageContainingAll("cacheSize", "missing.csv");
  }

  @Test
  void anEngineWithoutThePluginHasNoApi() {
    assertThatThrownBy(WITHOUT_PLUGIN::qosBind).hasMessageContaining("without QosBindPlugin");
  }

  @Test
  void aSecondRegistrationSharesTheFirst() {
    QosBindPlugin second = new QosBindPlugin();
    var builder = TestEngine.builder().onDatabaseOf(ENGINE);
    try (TestEngine twice =
        builder.configure(c -> c.getProcessEnginePlugins().add(second)).build()) {
      assertThat(second.getQosBind()).isSameAs(twice.qosBind());
      twice.start(twice.deploy(sound("p")), 40);
      assertThat(twice.calls.counts("a")).isEqualTo(Map.of("fast", 20L, "cheap", 20L));
    }
  }

  @Test
  void anotherVendorsPropertiesAreNoAnnotations() {
    String foreign = "<x:property xmlns:x='urn:other' name='qos.candidate.x' value='url'/>";
    String id = ENGINE.deploy(process("p").then(service("a").extension(foreign)));
    ENGINE.start(id);

    assertThat(ENGINE.calls.candidates("a")).containsExactly((String) null);
  }

  @Test
  void instancesThatWaitedAfterATaskBeforeThePluginCameGoOn() {
    Step task = fastOrCheap("a").attribute("camunda:asyncAfter='true'");
    WITHOUT_PLUGIN.start(WITHOUT_PLUGIN.deploy(process("p").then(task).then(service("after"))));
    ENGINE.runJobs();

    assertThat(ENGINE.calls.candidates("after")).hasSize(1);
  }

  @Test
  void aCatalogThatLostAColumnStillSuppliesEndpoints(@TempDir Path folder) throws IOException {
    Path catalog =
        Files.writeString(
            folder.resolve("c.csv"), "service,candidate,endpoint\nsms,x,x-url\nsms,y,y-url\n");
    Model model =
        process("p")
            .property("qos.weight.cost", "1")
            .then(service("a").property("qos.service", "sms"));
    String id = WITHOUT_PLUGIN.deploy(model);
    var builder = TestEngine.builder().onDatabaseOf(ENGINE);

    try (TestEngine restarted = builder.plugin(p -> p.setCatalog(catalog.toString())).build()) {
      restarted.start(id, 2);

      assertThat(restarted.calls.all())
          .extracting(Calls.Call::endpoint)
          .containsExactlyInAnyOrder("x-url", "y-url");
      assertThat(restarted.qosBind().policy(id).orElseThrow().status()).isEqualTo(Status.FALLBACK);
    }
  }

  @Test
  void everySettingCanBeGivenAsTextInBpmPlatformXml() {
    QosBindPlugin plugin = new QosBindPlugin();

    PropertyHelper.applyProperties(
        plugin, Map.of("catalog", "c.csv", "recordChoices", "true", "seed", "7", "cacheSize", "9"));

    assertThat(
            List.of(
                plugin.getCatalog(),
                plugin.isRecordChoices(),
                plugin.getSeed(),
                plugin.getCacheSize()))
        .isEqualTo(List.of("c.csv", true, 7L, 9));
  }
}
