package org.qosbind.camunda;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.service;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import org.camunda.bpm.engine.runtime.VariableInstance;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.qosbind.camunda.testkit.Calls.Call;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** An instance takes one binding and keeps it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class InstanceBindingTest {
  private static final String ASYNC = "camunda:asyncBefore='true' camunda:exclusive='false'";

  @AutoClose private final TestEngine engine = node().build();

  @AfterEach
  void reset() {
    engine.reset();
  }

  private static TestEngine.Builder node() {
    return TestEngine.builder().configure(configuration -> configuration.setHistory("full"));
  }

  private static Model promising(String key, int meanMillis, int alwaysMillis) {
    return process(key)
        .cheapestWithin(meanMillis)
        .property("qos.constraint.limit", "always responseTime <= " + alwaysMillis);
  }

  private static void signalAll(TestEngine node, String activity) {
    var waiting = node.runtime().createExecutionQuery().activityId(activity).list();
    assertThat(waiting).isNotEmpty();
    waiting.forEach(execution -> node.runtime().signal(execution.getId()));
  }

  private List<Set<String>> candidatesByInstance() {
    return List.copyOf(
        engine.calls.all().stream()
            .collect(groupingBy(Call::instance, mapping(Call::candidate, toSet())))
            .values());
  }

  private List<VariableInstance> variables() {
    return engine.runtime().createVariableInstanceQuery().list();
  }

  @Test
  void allCopiesOfATaskShareTheBindingAndInstancesFollowTheShares() {
    Step copies = fastOrCheap("a").attribute(ASYNC).multiInstance(true, 3);
    String id = engine.deploy(promising("copies", 300, 450).then(copies));

    engine.start(id, 20);
    engine.runJobs();

    assertThat(candidatesByInstance()).hasSize(20).allMatch(used -> used.size() == 1);
    assertThat(engine.calls.counts("a")).isEqualTo(Map.of("fast", 30L, "cheap", 30L));
    ProcessPolicy policy = engine.qosBind().policy(id).orElseThrow();
    assertThat(policy.bindings()).hasSize(2);
    assertThat(policy.gap()).isBetween(0.0, 1e-3);
  }

  @Test
  void keepsItsBindingThroughANewPlanAndOnAnotherNode() {
    String id =
        engine.deploy(promising("kept", 150, 150).then(waiting("w")).then(fastOrCheap("a")));
    engine.start(id);
    engine.qosBind().updateQos(id, "a", "fast", Map.of("cost", 0.1));

    try (TestEngine other = node().onDatabaseOf(engine).build()) {
      signalAll(other, "w");
      other.start(id);
      signalAll(other, "w");

      assertThat(other.calls.candidates("a")).containsExactly("cheap", "fast");
    }
  }

  @Test
  void instancesFromBeforeThePluginGetOneBindingEach() {
    Step copies = fastOrCheap("a").attribute(ASYNC).multiInstance(true, 3);
    try (TestEngine plain = node().onDatabaseOf(engine).withoutPlugin().build()) {
      plain.start(plain.deploy(promising("old", 300, 450).then(copies)), 20);
    }

    engine.runJobs();

    assertThat(candidatesByInstance()).hasSize(20).allMatch(used -> used.size() == 1);
    assertThat(engine.calls.counts("a")).containsKeys("fast", "cheap");
  }

  @Test
  void aMigratedInstanceKeepsItsCandidatesAndGetsNewOnesWithinThePromise() {
    String from = engine.deploy(promising("v", 150, 150).then(waiting("w")).then(fastOrCheap("a")));
    String instance = engine.start(from);
    String to =
        engine.deploy(
            promising("v", 200, 200)
                .then(waiting("w"))
                .then(fastOrCheap("a"))
                .then(fastOrCheap("b")));
    // New instances take (fast, cheap), whose "b" is too slow after the old "a".
    engine.qosBind().updateQos(to, "b", "fast", Map.of("cost", 9.0));
    var plan = engine.runtime().createMigrationPlan(from, to).mapEqualActivities().build();
    engine.runtime().newMigration(plan).processInstanceIds(instance).execute();

    signalAll(engine, "w");

    assertThat(engine.calls.all()).extracting(Call::candidate).containsExactly("cheap", "fast");
  }

  @Test
  void anInstanceStartedInTheMiddleHasABindingAndADamagedOneIsReplaced() {
    String id = engine.deploy(promising("mid", 150, 150).then(waiting("w")).then(fastOrCheap("a")));
    String instance =
        engine
            .runtime()
            .createProcessInstanceById(id)
            .startBeforeActivity("w")
            .execute(true, true)
            .getId();
    assertThat(variables()).hasSize(1);
    engine.runtime().setVariable(instance, variables().get(0).getName(), instance + " 0 %zz,");

    signalAll(engine, "w");

    assertThat(engine.calls.candidates("a")).containsExactly("cheap");
  }

  @Test
  void aCalledProcessHasItsOwnAndNoneReachesHistoryOrConditions() {
    engine.deploy(promising("child", 50, 50).then(fastOrCheap("a")));
    Step call =
        Step.of("callActivity", "call")
            .attribute("calledElement='child'")
            .extension("<camunda:in variables='all'/><camunda:out variables='all'/>");
    String onAnyVariable =
        "<conditionalEventDefinition><condition>${execution.hasVariable('never')"
            + " || execution.getVariables().size() > 1}</condition></conditionalEventDefinition>";
    Model parent =
        promising("parent", 900, 900).then(call).then(fastOrCheap("a")).then(waiting("w"));

    engine.start(engine.deploy(parent.eventSubprocess(true, onAnyVariable, waiting("fired"))));

    assertThat(engine.calls.candidates("a")).containsExactly("fast", "cheap");
    assertThat(variables()).hasSize(1);
    assertThat(engine.runtime().createExecutionQuery().activityId("w").count()).isOne();
    assertThat(engine.engine.getHistoryService().createHistoricDetailQuery().list()).isEmpty();
  }

  @Test
  void aLongBindingFitsTheDatabase() {
    Model model = promising("long", 90_000, 90_000).then(waiting("w"));
    for (int i = 0; i < 25; i++) {
      model.then(fastOrCheap("t".repeat(200) + i));
    }
    String id = engine.deploy(model);
    engine.start(id);
    engine.qosBind().updateQos(id, "t".repeat(200) + 24, "fast", Map.of("cost", 0.1));

    assertThat(variables()).allMatch(v -> v.getValue().toString().length() <= 2000);
    signalAll(engine, "w");
    assertThat(candidatesByInstance()).containsExactly(Set.of("cheap"));
  }

  @Test
  void parallelBranchesTakeSubstitutesWithoutConflict() {
    CyclicBarrier together = new CyclicBarrier(2);
    engine.delegate(
        "racing",
        execution -> {
          if (execution.getVariable("qosCandidate").equals("cheap")) {
            throw new IllegalStateException("down");
          }
          together.await(20, TimeUnit.SECONDS);
        });
    String racing = ASYNC + " camunda:asyncAfter='true' camunda:delegateExpression='${racing}'";
    Step a = fastOrCheap("a").implementation(racing).property("qos.failover", "true");
    Step b = fastOrCheap("b").implementation(racing).property("qos.failover", "true");
    engine.start(engine.deploy(promising("race", 150, 150).parallel(a, b)));
    var jobs = engine.engine.getManagementService();

    jobs.createJobQuery().list().stream()
        .map(
            job ->
                CompletableFuture.runAsync(
                    () -> jobs.executeJob(job.getId()), work -> new Thread(work).start()))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(variables()).hasSize(3);
    engine.runJobs();
    assertThat(variables()).isEmpty();
  }

  @Test
  void aSubstituteReckonsWithEarlierOnesAndIsCounted() {
    engine.delegate(
        "flaky",
        execution -> {
          engine.calls.execute(execution);
          if (execution.getVariable("qosCandidate").equals("own")) {
            throw new IllegalStateException("down");
          }
        });
    Model model = promising("subs", 900, 300);
    for (String task : List.of("a", "b", "c")) {
      model.then(
          service(task)
              .implementation("camunda:asyncBefore='true' camunda:delegateExpression='${flaky}'")
              .property("qos.failover", "true")
              .candidate("own", "u cost=1 responseTime=80ms")
              .candidate("slow", "u cost=2 responseTime=130ms")
              .candidate("dear", "u cost=9 responseTime=90ms"));
    }
    String id = engine.deploy(model);

    engine.start(id);
    engine.runJobs();

    // 130 + 80 + 80 and 130 + 90 + 80 are within 300; 130 + 90 + 90 is the least breach.
    assertThat(engine.calls.all())
        .extracting(Call::candidate)
        .containsExactly("own", "slow", "own", "dear", "own", "dear");
    engine.qosBind().resetQos(id, "a", "own");
    try (TestEngine other = node().onDatabaseOf(engine).build()) {
      ProcessPolicy policy = other.qosBind().policy(id).orElseThrow();
      assertThat(policy.substitutions()).isEqualTo(3);
      assertThat(policy.breachingSubstitutions()).isOne();
    }
  }

  @Test
  void anExternalTaskIsRetriedOnASubstituteAndWorkersSeeNoBinding() {
    Step task = fastOrCheap("a").implementation("camunda:type='external' camunda:topic='t'");
    String id = engine.deploy(promising("ext", 150, 150).then(task));
    engine.start(id);
    var tasks = engine.engine.getExternalTaskService();

    for (String expected : List.of("cheap", "fast", "cheap", "fast", "cheap", "fast")) {
      var locked = tasks.fetchAndLock(1, "w").topic("t", 1000).execute().get(0);
      assertThat(locked.getVariables())
          .containsOnlyKeys("qosEndpoint", "qosCandidate", "qosTimeout")
          .containsEntry("qosCandidate", expected);
      tasks.handleFailure(locked.getId(), "w", "down", 9, 0);
    }

    assertThat(variables()).filteredOn(v -> v.getName().contains("detour")).hasSize(2);
    assertThat(engine.qosBind().policy(id).orElseThrow().substitutions()).isEqualTo(3);
  }
}
