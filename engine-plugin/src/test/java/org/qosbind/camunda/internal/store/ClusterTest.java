package org.qosbind.camunda.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.camunda.internal.store.Threads.await;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.qosbind.camunda.testkit.TestDatabase;
import org.qosbind.camunda.testkit.TestEngine;

/** Two engine processes on one PostgreSQL. */
@Tag("database")
@EnabledIf("org.qosbind.camunda.testkit.TestDatabase#isPostgres")
class ClusterTest {
  private static final int INSTANCES = 20_000;
  private static final int AT_THE_KILL = 500;

  /** 50 ms and 150 ms mix to 87.3 ms. */
  private static final double FAST_SHARE = 0.627;

  @Test
  void twoProcessesFollowOnePolicyAndSurviveAKill(
      @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path logs) throws Exception {
    try (TestEngine observer = TestEngine.builder().withoutPlugin().build()) {
      TestDatabase database = observer.database;
      // Only a node is killed, so the server need not wait for its disk.
      String name = database.sql("select current_database()").get(0);
      database.sql("alter database " + name + " set synchronous_commit = off");
      String id =
          observer.deploy(
              process("p")
                  .property("qos.weight.cost", "1")
                  .property("qos.constraint.speed", "mean responseTime <= 87.3")
                  .then(fastOrCheap("a").attribute("camunda:asyncBefore='true'"))
                  .then(waiting("done")));
      try (ClusterNode first = new ClusterNode(database, id, logs.resolve("first.log"));
          ClusterNode second = new ClusterNode(database, id, logs.resolve("second.log"))) {
        keepToThePolicy(observer, first, second);
        agreeOnAChange(first, second);
        surviveAKill(observer, first, second);
      }
      try (TestEngine restarted =
          TestEngine.builder().onDatabaseOf(observer).plugin(p -> p.setMeasure(false)).build()) {
        assertThat(Policies.share(restarted.qosBind(), id, "fast")).isCloseTo(0.254, within(1e-6));
      }
    }
  }

  private static void keepToThePolicy(TestEngine observer, ClusterNode first, ClusterNode second)
      throws InterruptedException {
    double worst = 0;
    int rounds = 16;
    for (int round = 1; round <= rounds; round++) {
      first.send("start " + INSTANCES / rounds / 2);
      second.send("start " + INSTANCES / rounds / 2);
      first.answer();
      second.answer();
      awaitJobs(observer);
      double fast = first.ask("calls fast") + second.ask("calls fast");
      double calls = fast + first.ask("calls cheap") + second.ask("calls cheap");
      assertThat(calls).isGreaterThanOrEqualTo(round * INSTANCES / rounds);
      worst = Math.max(worst, Math.abs(fast - FAST_SHARE * calls));
    }
    double byFirst = first.ask("calls fast") + first.ask("calls cheap");
    double bySecond = second.ask("calls fast") + second.ask("calls cheap");
    System.out.printf("cluster: %.0f + %.0f calls, worst drift %.3f%n", byFirst, bySecond, worst);
    assertThat(Math.min(byFirst, bySecond)).isPositive();
    assertThat(worst).isLessThan(2);
    assertThat(done(observer)).isEqualTo(INSTANCES);
  }

  private static void agreeOnAChange(ClusterNode first, ClusterNode second)
      throws InterruptedException {
    long start = System.nanoTime();
    second.ask("responseTime cheap 80");
    await("the change", () -> first.ask("share fast") + second.ask("share fast") == 0);
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.printf("cluster: a change reached both nodes in %.2f s%n", seconds);
  }

  private static void surviveAKill(TestEngine observer, ClusterNode victim, ClusterNode survivor)
      throws InterruptedException {
    victim.ask("hang");
    victim.ask("start " + AT_THE_KILL);
    await("the victim in the middle of a call", () -> victim.ask("toHang") == 0);
    victim.ask("responseTime cheap 100");
    victim.kill();
    long open = observer.engine.getManagementService().createJobQuery().count();
    assertThat(open).isPositive();

    awaitJobs(observer);

    System.out.printf(
        "cluster: %d jobs open at the kill, %d instances done%n", open, done(observer));
    assertThat(done(observer)).isEqualTo(INSTANCES + AT_THE_KILL);
    await("the update", () -> Math.abs(survivor.ask("share fast") - 0.254) < 1e-6);
  }

  private static void awaitJobs(TestEngine observer) throws InterruptedException {
    await("the jobs", () -> observer.engine.getManagementService().createJobQuery().count() == 0);
  }

  private static long done(TestEngine observer) {
    return observer.database.count("ACT_RU_EXECUTION where ACT_ID_ = 'done'");
  }
}
