package org.qosbind.camunda.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.ProcessEngines;
import org.camunda.bpm.engine.impl.cfg.AbstractProcessEnginePlugin;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.camunda.testkit.TestDatabase;
import org.qosbind.camunda.testkit.TestEngine;

class LifecycleTest {
  private static final TestDatabase DATABASE = TestDatabase.inMemory();
  private static final TestEngine FIRST = TestEngine.builder().on(DATABASE).build();
  private static final String DEFINITION =
      FIRST.deploy(process("p").cheapestWithin(100).then(fastOrCheap("a")));

  private final Set<Thread> before = Thread.getAllStackTraces().keySet();

  @AfterAll
  static void close() {
    FIRST.close();
    DATABASE.close();
  }

  @Test
  void fiftyBuildsAndClosesLeaveNoThread() {
    for (int i = 0; i < 50; i++) {
      try (TestEngine engine = node().build()) {
        engine.start(DEFINITION);
        String name = "qosbind-" + engine.engine.getName();
        assertThat(newThreads()).containsExactlyInAnyOrder(name, name + "-tasks");
      }
    }

    assertThat(newThreads()).isEmpty();
  }

  @Test
  void anInterruptedCloseStillWritesAndStops() {
    String id = FIRST.deploy(process("interrupted").cheapestWithin(100).then(fastOrCheap("a")));
    TestEngine engine = node().build();
    engine.start(id, 3);

    Thread.currentThread().interrupt();
    engine.close();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(newThreads()).isEmpty();
    try (TestEngine restarted = node().build()) {
      assertThat(Policies.calls(restarted.qosBind(), id)).isEqualTo(3);
    }
  }

  @Test
  void aBuildThatFailsAfterTheSchemaLeavesNoThread() {
    assertThatThrownBy(() -> node().configure(c -> c.setHistory("full")).build())
        .isInstanceOf(ProcessEngineException.class)
        .hasMessageContaining("historyLevel");

    assertThat(newThreads()).isEmpty();
  }

  @Test
  void aBuildThatAnotherPluginFailsLeavesNoThread() {
    var failing =
        new AbstractProcessEnginePlugin() {
          @Override
          public void postProcessEngineBuild(ProcessEngine engine) {
            ProcessEngines.unregister(engine);
            throw new IllegalStateException("not today");
          }
        };

    assertThatThrownBy(
            () -> node().configure(c -> c.getProcessEnginePlugins().add(failing)).build())
        .hasMessage("not today");

    assertThat(newThreads()).isEmpty();
  }

  @Test
  void aSecondRegistrationAddsNoThreadAndThePluginsStayListed() {
    try (TestEngine engine =
        node().configure(c -> c.getProcessEnginePlugins().add(new QosBindPlugin())).build()) {
      assertThat(newThreads()).hasSize(2);
      assertThat(engine.configuration.getProcessEnginePlugins())
          .hasSize(2)
          .hasOnlyElementsOfType(QosBindPlugin.class);
    }
  }

  @Test
  void aConfigurationCanBuildAgainAfterAClose() throws Exception {
    String id = FIRST.deploy(process("again").cheapestWithin(100).then(fastOrCheap("a")));
    TestEngine closed = node().build();
    closed.close();

    ProcessEngine again = closed.configuration.buildProcessEngine();
    QosBind.of(again).updateQos(id, "a", "cheap", Map.of("responseTime", 90.0));
    again.close();

    assertThat(newThreads()).isEmpty();
    FIRST.round();
    assertThat(Policies.share(FIRST.qosBind(), id, "cheap")).isEqualTo(1);
  }

  @Test
  void createDropRemovesOurTablesWithTheEngines() {
    try (TestDatabase database = TestDatabase.inMemory()) {
      String ours = "information_schema.tables where table_name like 'QOSBIND%'";
      TestEngine engine =
          TestEngine.builder()
              .on(database)
              .configure(c -> c.setDatabaseSchemaUpdate("create-drop"))
              .build();
      assertThat(database.count(ours)).isEqualTo(3);

      engine.close();

      assertThat(database.count(ours)).isZero();
    }
  }

  @Test
  void withoutTablesTheEngineRunsFromMemoryAndForgetsDeletedDefinitions() throws Exception {
    try (TestEngine plain = TestEngine.builder().withoutPlugin().build();
        TestEngine engine =
            TestEngine.builder()
                .onDatabaseOf(plain)
                .configure(c -> c.setDatabaseSchemaUpdate("false"))
                .build()) {
      String id = engine.deploy(process("p").cheapestWithin(100).then(fastOrCheap("a")));

      engine.qosBind().updateQos(id, "a", "cheap", Map.of("responseTime", 90.0));
      engine.start(id, 4);

      assertThat(engine.calls.counts("a")).containsOnlyKeys("cheap");
      assertThatThrownBy(() -> engine.database.count("QOSBIND_SCHEMA"))
          .isInstanceOf(IllegalStateException.class);

      assertThat(redeployedShare(engine)).as("a deployment starts afresh").isLessThan(1);
    }
  }

  private static double redeployedShare(TestEngine engine) {
    engine.reset();
    engine.sweep();
    String id = engine.deploy(process("p").cheapestWithin(100).then(fastOrCheap("a")));
    return Policies.share(engine.qosBind(), id, "cheap");
  }

  /** Parsing the engine's SQL mappings is most of a build, so nodes share them. */
  private static TestEngine.Builder node() {
    return TestEngine.builder()
        .on(DATABASE)
        .configure(c -> c.setSqlSessionFactory(FIRST.configuration.getSqlSessionFactory()));
  }

  private List<String> newThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> !before.contains(thread))
        .map(Thread::getName)
        .toList();
  }
}
