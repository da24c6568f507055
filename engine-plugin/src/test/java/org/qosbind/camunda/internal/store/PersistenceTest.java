package org.qosbind.camunda.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.camunda.internal.store.Policies.calls;
import static org.qosbind.camunda.internal.store.Policies.share;
import static org.qosbind.camunda.internal.store.Threads.await;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;

/** Whole engines on one database. Each test has a process key of its own. */
@Tag("database")
class PersistenceTest {
  private static final TestEngine PLAIN = TestEngine.builder().withoutPlugin().build();
  private static final Map<String, Double> QUICK = Map.of("responseTime", 90.0);

  @AfterAll
  static void close() {
    PLAIN.close();
  }

  @Test
  void aRestartKeepsPoliciesEstimatesCountsAndUpdates() {
    String id;
    List<Object> before;
    Clock clock = Clock.fixed(Instant.now(), ZoneOffset.UTC);
    try (TestEngine engine = node().plugin(p -> p.setClock(clock)).build()) {
      id = engine.deploy(model("restart"));
      engine.start(id, 100);
      // An update stores the calls before it.
      engine.qosBind().updateQos(id, "a", "fast", Map.of("cost", 0.5));
      before = knowledge(engine.qosBind(), id);
    }

    try (TestEngine engine = node().plugin(p -> p.setClock(clock)).build()) {
      QosBind api = engine.qosBind();
      assertThat(knowledge(api, id)).isEqualTo(before);
      assertThat(calls(api, id)).isEqualTo(100);
      assertThat(api.history(id)).hasSizeGreaterThan(1);
      Map<String, Double> fast = api.candidates(id, "a").get(0).current();
      assertThat(fast).containsEntry("cost", 0.5);
      assertThat(fast.get("responseTime")).as("measured, not declared").isNotEqualTo(50);
    }
  }

  private static List<Object> knowledge(QosBind api, String id) {
    return List.of(
        api.policy(id).orElseThrow().shares("a"),
        api.history(id),
        api.candidates(id, "a").stream().map(c -> List.of(c.calls(), c.current())).toList());
  }

  @Test
  void nodesSeeEachOthersUpdatesAndCalls() throws Exception {
    try (TestEngine one = fixed().build();
        TestEngine two = fixed().build()) {
      String id = one.deploy(model("nodes"));
      one.start(id, 7);
      two.start(id, 5);

      two.qosBind().updateQos(id, "a", "cheap", QUICK);

      List.of(one, two, one).forEach(TestEngine::round);

      assertThat(share(one.qosBind(), id, "cheap")).isEqualTo(1);
      assertThat(List.of(calls(one.qosBind(), id), calls(two.qosBind(), id))).containsOnly(12L);
      assertThat(one.qosBind().history(id)).isEqualTo(two.qosBind().history(id));
    }
  }

  @Test
  void tenantsStayApart() {
    String lower;
    String upper;
    try (TestEngine engine = fixed().build()) {
      lower = engine.deploy(engine.deployment(model("tenants")).tenantId("acme"));
      upper = engine.deploy(engine.deployment(model("tenants")).tenantId("ACME"));
      engine.qosBind().updateQos(lower, "a", "cheap", QUICK);
      engine.start(lower, 3);
    }

    try (TestEngine engine = fixed().build()) {
      assertThat(share(engine.qosBind(), lower, "cheap")).isEqualTo(1);
      assertThat(calls(engine.qosBind(), lower)).isEqualTo(3);
      assertThat(share(engine.qosBind(), upper, "cheap")).isBetween(0.499, 0.501);
      assertThat(calls(engine.qosBind(), upper)).isZero();
    }
  }

  @Test
  void deletingTheLastVersionEmptiesTheTables() throws Exception {
    try (TestEngine engine = TestEngine.builder().build()) {
      String first = engine.deploy(model("deleted"));
      String second = engine.deploy(model("deleted"));
      engine.qosBind().updateQos(first, "a", "cheap", QUICK);

      engine.engine.getRepositoryService().deleteProcessDefinition(first);
      String links = "QOSBIND_LINK where DEFINITION_ID_ = '" + first + "'";
      engine.sweep();
      assertThat(engine.database.count(links)).isZero();
      assertThat(engine.database.count("QOSBIND_DOCUMENT where NAME_ like 'provider%'")).isOne();

      engine.start(second, 2);
      engine.deploy(model("shortLived"));
      engine.reset();
      // This time by the timer, which a deletion must bring forward.
      await("all documents", () -> engine.database.count("QOSBIND_DOCUMENT") == 0);
      assertThat(engine.database.count("QOSBIND_LINK")).isZero();
    }
  }

  @Test
  void aStoreFailureKeepsThePolicyFailsNoInstanceAndLosesNoCall() throws Exception {
    SqlLog sql = new SqlLog();
    String unloaded = PLAIN.deploy(model("unloaded"));
    String id;
    try (TestEngine engine = fixed().configure(sql::attach).build()) {
      id = engine.deploy(model("failure"));
      engine.qosBind().updateQos(id, "a", "cheap", QUICK);
      PLAIN.database.sql("alter table QOSBIND_DOCUMENT rename to QOSBIND_AWAY");
      try {
        engine.start(id, 5);
        sql.clear();
        engine.round();
        engine.round();
        assertThat(sql.connectionsOf("QOSBIND_DOCUMENT")).hasSizeGreaterThanOrEqualTo(2);
        assertThatThrownBy(() -> engine.qosBind().updateQos(id, "a", "fast", Map.of("cost", 0.1)))
            .hasMessageContaining("could not be stored");
        engine.start(id, 5);
        assertThat(engine.calls.counts("a")).isEqualTo(Map.of("cheap", 10L));

        engine.start(unloaded, 2);
        assertThat(engine.calls.counts("a")).isEqualTo(Map.of("cheap", 11L, "fast", 1L));
      } finally {
        PLAIN.database.sql("alter table QOSBIND_AWAY rename to QOSBIND_DOCUMENT");
      }
    }

    try (TestEngine engine = fixed().build()) {
      assertThat(calls(engine.qosBind(), id)).isEqualTo(10);
    }
  }

  @Test
  void taskThreadsSendNoSqlForOurTablesOnceLoaded() {
    SqlLog sql = new SqlLog();
    String id = PLAIN.deploy(model("quiet"));
    try (TestEngine engine = node().configure(sql::attach).build()) {
      sql.clear();
      engine.start(id);
      assertThat(oursOnThisThread(sql)).as("the load").isEqualTo(1);

      engine.start(id, 200);

      assertThat(oursOnThisThread(sql)).isEqualTo(1);
    }
  }

  private static long oursOnThisThread(SqlLog sql) {
    return sql.statements().stream()
        .filter(sent -> sent.thread() == Thread.currentThread() && sent.sql().contains("QOSBIND_"))
        .count();
  }

  @Test
  void eightThreadsRunOnAPoolOfEight() throws Exception {
    String id = PLAIN.deploy(model("pool"));
    // The default id generator takes a second connection now and then, with or without us.
    TestEngine.Builder builder =
        node()
            .configure(new SqlLog()::attach)
            .configure(c -> c.setIdGenerator(() -> UUID.randomUUID().toString()));
    try (TestEngine engine = builder.build()) {
      CyclicBarrier allHoldOne = new CyclicBarrier(8);
      Threads.run(
          8,
          () -> {
            for (int i = 0; i < 25; i++) {
              engine
                  .configuration
                  .getCommandExecutorTxRequired()
                  .execute(
                      context -> {
                        context.getDbSqlSession().getSqlSession().getConnection();
                        meet(allHoldOne);
                        return engine.start(id);
                      });
            }
          });
    }

    try (TestEngine engine = node().build()) {
      assertThat(calls(engine.qosBind(), id)).isEqualTo(200);
    }
  }

  private static void meet(CyclicBarrier barrier) {
    try {
      barrier.await(1, TimeUnit.MINUTES);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private static Model model(String key) {
    return process(key).cheapestWithin(100).then(fastOrCheap("a"));
  }

  /** Parsing the engine's SQL mappings is most of a build, so nodes share them. */
  private static TestEngine.Builder node() {
    return TestEngine.builder()
        .onDatabaseOf(PLAIN)
        .configure(c -> c.setSqlSessionFactory(PLAIN.configuration.getSqlSessionFactory()))
        .plugin(plugin -> plugin.setMeasure(true));
  }

  private static TestEngine.Builder fixed() {
    return node().plugin(plugin -> plugin.setMeasure(false));
  }
}
