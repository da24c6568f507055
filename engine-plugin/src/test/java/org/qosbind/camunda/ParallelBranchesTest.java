package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.ManagementService;
import org.camunda.bpm.engine.externaltask.ExternalTask;
import org.camunda.bpm.engine.impl.persistence.entity.JobEntity;
import org.camunda.bpm.engine.runtime.Job;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/**
 * Compares the planned time of parallel branches with a fake clock's. The engine decides what runs
 * in which transaction and which jobs are exclusive; workers and job threads are never short.
 */
class ParallelBranchesTest {
  private static final TestEngine ENGINE = TestEngine.builder().build();
  private static final int SYNCHRONOUS = 100;
  private static final int EXTERNAL = 150;

  private record Transaction(long earliest, boolean exclusive, Runnable work) {}

  private final Queue<Transaction> due =
      new PriorityQueue<>(Comparator.comparingLong(Transaction::earliest));
  private final Set<String> seen = new HashSet<>();
  private long now;

  @AfterEach
  void reset() {
    ENGINE.reset();
  }

  @AfterAll
  static void close() {
    ENGINE.close();
  }

  private static Step step(String id) {
    String timed = "camunda:delegateExpression='${timed}'";
    String job = timed + " camunda:asyncBefore='true'";
    String external = "camunda:type='external' camunda:topic='work'";
    Step task = Step.service(id);
    Step call = task.candidate("a", "a responseTime=" + SYNCHRONOUS);
    Step worker = task.candidate("a", "a responseTime=" + EXTERNAL).implementation(external);
    return switch (id.replaceAll("\\d", "")) {
      case "sync" -> call.implementation(timed);
      case "job" -> call.implementation(job);
      case "free" -> call.implementation(job + " camunda:exclusive='false'");
      case "syncs" -> call.implementation(timed).multiInstance(false, 3);
      case "frees" ->
          call.implementation(job + " camunda:exclusive='false'").multiInstance(false, 3);
      case "exts" -> worker.multiInstance(false, 3);
      case "ext" -> worker;
      default ->
          Step.of("subProcess", id)
              .body(
                  """
                  <startEvent id='%1$s_s'/>
                  <serviceTask id='%1$s_a' %2$s>%4$s</serviceTask>
                  <serviceTask id='%1$s_b' %3$s>%5$s</serviceTask>
                  <sequenceFlow id='%1$s_1' sourceRef='%1$s_s' targetRef='%1$s_a'/>
                  <sequenceFlow id='%1$s_2' sourceRef='%1$s_a' targetRef='%1$s_b'/>"""
                      .formatted(id, external, timed, fixed(EXTERNAL), fixed(SYNCHRONOUS)));
    };
  }

  private static String fixed(int millis) {
    return "<extensionElements><camunda:properties><camunda:property name='qos.fixed'"
        + " value='responseTime=%d'/></camunda:properties></extensionElements>".formatted(millis);
  }

  private static Model model(String branches) {
    Step[] steps = Stream.of(branches.split(" ", -1)).map(id -> step(id)).toArray(Step[]::new);
    return Model.process("p").parallel(steps);
  }

  private long run(String definition) {
    ENGINE.delegate("timed", execution -> now += SYNCHRONOUS);
    due.add(new Transaction(0, false, () -> ENGINE.start(definition)));
    long end = 0;
    long unlocked = 0;
    while (!due.isEmpty()) {
      Transaction next = due.remove();
      now = next.exclusive ? Math.max(next.earliest, unlocked) : next.earliest;
      next.work.run();
      unlocked = next.exclusive ? now : unlocked;
      end = Math.max(end, now);
      noteWhatWasCommitted();
    }
    assertThat(ENGINE.runtime().createProcessInstanceQuery().count()).isZero();
    return end;
  }

  private void noteWhatWasCommitted() {
    ManagementService jobs = ENGINE.engine.getManagementService();
    for (Job job : jobs.createJobQuery().list()) {
      if (seen.add(job.getId())) {
        boolean exclusive = ((JobEntity) job).isExclusive();
        due.add(new Transaction(now, exclusive, () -> jobs.executeJob(job.getId())));
      }
    }
    ExternalTaskService tasks = ENGINE.engine.getExternalTaskService();
    for (ExternalTask task : tasks.createExternalTaskQuery().list()) {
      if (seen.add(task.getId())) {
        tasks.lock(task.getId(), "worker", 600_000);
        due.add(
            new Transaction(now + EXTERNAL, false, () -> tasks.complete(task.getId(), "worker")));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sync1 sync2 sync3, 300",
    "ext1 ext2 ext3, 150",
    "sync ext, 250",
    "job1 job2 job3, 300",
    "free1 free2 free3, 100",
    "sync job1 job2, 300",
    "sync free ext, 250",
    "syncs exts, 450",
    "frees ext, 300",
    "extThenSync1 extThenSync2 ext, 250"
  })
  void thePlanTakesAsLongAsTheEngine(String branches, double millis) {
    String definition = ENGINE.deploy(model(branches));
    assertThat(ENGINE.qosBind().policy(definition).orElseThrow().expected())
        .containsEntry("responseTime", millis);
    assertThat(run(definition)).isEqualTo((long) millis);
  }

  private static Model within(int millis) {
    return model("sync1 sync2").property("qos.constraint.speed", "mean responseTime <= " + millis);
  }

  @Test
  void aBoundThatNeedsOverlapRunsAsTheLeastBreach() {
    ProcessPolicy policy = ENGINE.qosBind().policy(ENGINE.deploy(within(150))).orElseThrow();
    assertThat(policy.status()).isEqualTo(ProcessPolicy.Status.LEAST_BREACH);
    assertThat(String.join(" ", policy.warnings()))
        .contains("'sync1', 'sync2'", "external tasks", "qos.parallel=overlap");
  }

  @Test
  void itIsRefusedIfItSaysHowTimeCountsOrCannotHoldAnyway() {
    for (Model model :
        List.of(
            within(150).property("qos.parallel", "engine"),
            within(150).property("qos.clock", "work"),
            within(50))) {
      assertThatThrownBy(() -> ENGINE.deploy(model)).hasMessageContaining("cannot hold");
    }
  }
}
