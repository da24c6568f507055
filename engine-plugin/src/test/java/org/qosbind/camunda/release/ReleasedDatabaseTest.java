package org.qosbind.camunda.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.qosbind.camunda.CandidateChange;
import org.qosbind.camunda.CandidateState;
import org.qosbind.camunda.PolicyChange;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.Realised;
import org.qosbind.camunda.testkit.TestDatabase;
import org.qosbind.camunda.testkit.TestEngine;

/**
 * Opens the database that each release wrote with {@link DatabaseWriter}, which has the models, and
 * runs its waiting instances to their end. In all models, x is the cheapest candidate as declared.
 */
@ParameterizedClass
@MethodSource("dumps")
class ReleasedDatabaseTest {
  private static Scene scene;

  @Parameter Path dump;

  static List<Path> dumps() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/db"))) {
      return files.filter(file -> file.getFileName().toString().startsWith("release-")).toList();
    }
  }

  @BeforeParameterizedClassInvocation
  static void open(Path dump) throws IOException {
    try (TestDatabase database = TestDatabase.inMemory()) {
      TestEngine.builder().on(database).withoutPlugin().build().close();
      database.sql("runscript from '" + dump + "' charset 'UTF-8'");
      // Documents expire by the database's clock, and the dump grows older.
      database.sql("update QOSBIND_DOCUMENT set WRITTEN_ = " + System.currentTimeMillis());
      scene = new Scene(database, "a broken catalog");
    }
  }

  @AfterParameterizedClassInvocation
  static void close() {
    scene.close();
  }

  @AfterEach
  void reset() {
    scene.providers.reset();
  }

  @Test
  void anInstanceKeepsItsBindingUnderANewerPolicy() {
    assertThat(policy("binding").bindings())
        .extracting(ProcessPolicy.Binding::choice)
        .containsExactly(Map.of("a", "y"));
    assertThat(finish("binding")).containsExactly("a:x");
  }

  @Test
  void aSubstituteIsJudgedWithTheEarlierDetour() {
    assertThat(policy("detour").substitutions()).isOne();
    scene.providers.down.add("x");

    assertThat(finish("detour")).containsExactly("b:x", "b:z");
    assertThat(finish("no detour")).containsExactly("b:x", "b:y");
  }

  @Test
  void aGroupStaysWithTheProviderThatAnswered() {
    assertThat(policy("pin").shares("b")).containsEntry("y", 1.0);
    assertThat(finish("pin")).containsExactly("b:x");
  }

  @Test
  void parallelBranchesFollowThePreferenceOfTheirStart() {
    assertThat(policy("preference").shares("b")).containsEntry("z", 1.0);
    assertThat(finish("preference")).containsExactlyInAnyOrder("a:y", "b:y");
  }

  @Test
  void externalTasksKeepTheirCandidatesFailuresAndCharges() {
    assertThat(spent("external")).as("two fetches from x").isEqualTo(2);

    var locked = scene.externalTasks.createExternalTaskQuery().locked().singleResult();
    scene.externalTasks.complete(locked.getId(), Scene.WORKER);
    scene.externalTasks.complete(fetchFrom("x", "waiting"), Scene.WORKER);
    scene.externalTasks.handleFailure(fetchFrom("y", "rerouted"), Scene.WORKER, "down", 1, 0);
    scene.externalTasks.complete(fetchFrom("z", "rerouted"), Scene.WORKER);

    assertThat(candidates("external"))
        .extracting(CandidateState::calls)
        .containsExactly(3L, 1L, 1L);
    assertThat(candidates("external"))
        .extracting(CandidateState::failures)
        .containsExactly(1L, 1L, 0L);
    assertThat(spent("external")).isEqualTo(2 + 1 + 2 + 9);
    var instances = scene.engine.runtime().createProcessInstanceQuery();
    assertThat(instances.processDefinitionKey("external").count()).isZero();
  }

  @Test
  void aJobIsRetriedWithACandidateThatHasNotFailedIt() {
    assertThat(policy("job").shares("a")).containsEntry("x", 1.0);
    assertThat(finish("job")).containsExactly("a:y");
  }

  @Test
  void spendingGoesOnFromWhatWasSpent() {
    assertThat(spent("spending")).isEqualTo(21);
    assertThat(finish("spending")).containsExactly("b:x");
    assertThat(spent("spending")).isEqualTo(22);
  }

  @Test
  void realisedFiguresGoOnWithTheBillOfAWaitingInstance() {
    assumeFalse(dump.endsWith("release-0.1.0.sql"), "It measured no instances.");
    assertThat(finish("realised")).containsExactly("b:x");
    scene.engine.round();

    Realised realised = policy("realised").constraints().get(0).realised();
    assertThat(realised.instances()).isEqualTo(11);
    assertThat(realised.value()).isEqualTo(2);
  }

  @Test
  void aFullProviderIsStillFull() {
    assertThat(policy("capacity").shares("a")).containsEntry("x", 1.0);
    assertThat(finish("capacity")).containsExactly("a:y");
  }

  @Test
  void aNewPlanUsesTheCountedTraffic() {
    ProcessPolicy plan = scene.api.updateQos(scene.id("traffic"), "b", "x", Map.of("cost", 1.5));

    assertThat(plan.expected().get("cost") / 1.5).as("visits").isCloseTo(0.1, within(0.05));
    assertThat(finish("traffic")).containsExactly("b:x");
  }

  @Test
  void aNewPlanUsesTheCountedEligibility() {
    ProcessPolicy plan =
        scene.api.updateQos(scene.id("eligibility"), "a", "y", Map.of("cost", 20.0));

    assertThat(plan.shares("a").get("x")).isCloseTo(0.25, within(0.03));
    assertThat(finish("eligibility")).containsExactly("a:z");
  }

  @Test
  void theStoredCatalogStandsInForABrokenFile() {
    assertThat(finish("catalog")).containsExactly("a:stored-x");
  }

  @Test
  void aDrainAndAnUpdateStillSteer() {
    String id = scene.id("steering");

    assertThat(candidates("steering").get(0).drained()).isTrue();
    assertThat(candidates("steering").get(1).current()).containsEntry("cost", 20.0);
    assertThat(scene.api.changes(id))
        .extracting(CandidateChange::user)
        .containsExactlyInAnyOrder("operator", "");
    assertThat(scene.api.history(id)).extracting(PolicyChange::version).containsExactly(1L, 2L, 3L);
    assertThat(finish("steering")).containsExactly("a:z");
  }

  @Test
  void anEjectionAndAnEstimateStay() {
    List<CandidateState> candidates = candidates("measured");

    assertThat(candidates.get(0).ejected()).isTrue();
    assertThat(candidates.get(1).calls()).isEqualTo(100);
    assertThat(candidates.get(1).current().get("cost")).isCloseTo(4, within(0.2));
    assertThat(finish("measured")).containsExactly("a:y");
  }

  /** Runs an instance to its end, and returns its calls as {@code task:endpoint}. */
  private static List<String> finish(String businessKey) {
    String instance = scene.instance(businessKey);
    var runtime = scene.engine.runtime();
    if (runtime.getActiveActivityIds(instance).contains("wait")) {
      scene.signal(instance);
    }
    scene.runJobsOf(instance);
    assertThat(runtime.createProcessInstanceQuery().processInstanceId(instance).count()).isZero();
    return scene.engine.calls.all().stream()
        .filter(call -> call.instance().equals(instance))
        .map(call -> call.task() + ":" + call.endpoint())
        .toList();
  }

  private static String fetchFrom(String candidate, String businessKey) {
    LockedExternalTask task = scene.fetch(businessKey);
    assertThat(task.getTopicName()).isEqualTo(candidate);
    assertThat(task.getVariables()).containsEntry("qosCandidate", candidate);
    return task.getId();
  }

  private static ProcessPolicy policy(String process) {
    return scene.api.policy(scene.id(process)).orElseThrow();
  }

  private static List<CandidateState> candidates(String process) {
    return scene.api.candidates(scene.id(process), "a");
  }

  private static double spent(String process) {
    return scene.api.budgets(scene.id(process)).get(0).spent();
  }
}
