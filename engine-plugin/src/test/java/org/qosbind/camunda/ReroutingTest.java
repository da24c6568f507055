package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.output;
import static org.qosbind.internal.runtime.testkit.Step.service;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.camunda.bpm.application.impl.EmbeddedProcessApplication;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.ProcessEngineImpl;
import org.camunda.bpm.engine.impl.el.ReadOnlyMapELResolver;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.camunda.bpm.engine.impl.util.SingleConsumerCondition;
import org.camunda.bpm.engine.variable.Variables;
import org.camunda.bpm.impl.juel.jakarta.el.ELResolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.internal.runtime.testkit.Step;

/** An external task that moves to another candidate stays a task as the engine would have it. */
class ReroutingTest extends CallFixture {
  private static final Step TASK = Providers.task("a", EXTERNAL);
  private static final String LONG = "t".repeat(263);

  private final ExternalTaskService tasks = engine.engine.getExternalTaskService();

  /** Has the bean {@code shop}, which the engine itself does not know. */
  public static class Shop extends EmbeddedProcessApplication {
    @Override
    protected ELResolver initProcessApplicationElResolver() {
      return new ReadOnlyMapELResolver(Map.of("shop", "open"));
    }
  }

  private void startWithTransient(Step task) {
    definition = engine.deploy(model().then(task));
    engine
        .runtime()
        .startProcessInstanceById(definition, Map.of("region", Variables.stringValue("EU", true)));
  }

  private void assertWaitsAt(String topic) {
    assertThat(externalTask().getTopicName()).isEqualTo(topic);
    assertThat(externalTask().getRetries()).isEqualTo(5);
  }

  @Test
  void conditionsAndInputsSeeTheApplicationsBeans() {
    Step task =
        TASK.property("qos.when.x", "${shop == &quot;open&quot;}")
            .property("qos.when.y", "${shop == &quot;open&quot;}")
            .mapping(input("url", "${shop}/${qosEndpoint}"));
    definition = engine.deploy(model().then(task));
    String deployment =
        engine.engine.getRepositoryService().getProcessDefinition(definition).getDeploymentId();
    Shop application = new Shop();
    engine
        .engine
        .getManagementService()
        .registerProcessApplication(deployment, application.getReference());
    engine.start(definition);

    failAt("x-url");

    assertWaitsAt("y-url");
    assertThat(fetchAs("worker", "y-url").get(0).getVariables()).containsEntry("url", "open/y-url");
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {
        "${region == &quot;EU&quot;}, y-url",
        "${execution.getVariable(&quot;region&quot;) == &quot;EU&quot;}, y-url",
        "${execution.getVariable(&quot;region&quot;) != &quot;EU&quot;}, x-url"
      })
  void aConditionThatReadATransientVariableKeepsItsResult(String condition, String topic) {
    startWithTransient(
        TASK.property("qos.when.x", RuleFixture.IN_EU).property("qos.when.y", condition));

    failAt("x-url");

    assertWaitsAt(topic);
  }

  @Test
  void aTaskStaysIfItsUrlNeedsATransientVariable() {
    startWithTransient(
        TASK.mapping(input("url", "${qosEndpoint}/${execution.getVariable('region')}")));

    failAt("x-url");

    assertThat(fetchAs("worker", "x-url", "y-url").get(0).getVariables())
        .containsEntry("url", "x-url/EU");
  }

  @Test
  void aTopicThatDoesNotReadTheChoiceStays() {
    startWithTransient(Providers.task("a", "camunda:type='external' camunda:topic='${region}'"));

    failAt("EU");

    assertThat(fetchAs("worker", "EU").get(0).getVariables()).containsEntry("qosEndpoint", "y-url");
  }

  @Test
  void aTopicThatIsTooLongGetsAWarningAndNoTask() {
    start(
        model()
            .then(
                service("a")
                    .implementation(EXTERNAL)
                    .candidate("x", "x-url cost=1")
                    .candidate("y", LONG + " cost=2")));
    fetchAs("worker", "x-url");
    ClockUtil.offset(120_000L);

    assertThat(fetchAs("other", "x-url")).hasSize(1);
    assertThat(engine.qosBind().policy(definition).orElseThrow().warnings())
        .singleElement()
        .asString()
        .contains("'y' cannot be used", "263", "255");
  }

  @Test
  void soDoesOneThatOnlyItsEvaluationShowsToBeTooLong() {
    start(
        model()
            .then(
                service("a")
                    .implementation("camunda:type='external' camunda:topic='${url}'")
                    .mapping(input("url", "${qosEndpoint}"))
                    .candidate("w", LONG + " cost=0")
                    .candidate("x", "x-url cost=1")
                    .candidate("y", LONG + " cost=2")
                    .candidate("z", "z-url cost=3")));

    failAt("x-url");

    assertWaitsAt("z-url");
  }

  @Test
  void anInputThatIsTooLongForTheNextCandidateIsNeverStored() {
    start(
        model()
            .then(
                TASK.mapping(
                    input("body", "${qosCandidate == 'x' ? '' : '" + "b".repeat(4001) + "'}"))));
    fetchAs("worker", "x-url");
    ClockUtil.offset(120_000L);

    assertThat(fetchAs("other", "x-url")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"late", "other"})
  void aLateCompletionIsAcceptedAndCreditedToWhoAnswered(String poller) {
    String instance =
        start(
            model()
                .then(
                    TASK.mapping(
                        input("url", "${qosEndpoint}") + output("by", "${qosCandidate} ${url}")))
                .then(waiting("w")));
    String id = fetchAs("late", "x-url").get(0).getId();
    ClockUtil.offset(120_000L);
    assertThat(fetchAs(poller, "x-url")).isEmpty();

    tasks.complete(id, "late");

    assertThat(engine.runtime().getVariable(instance, "by")).isEqualTo("x x-url");
    assertCounts(engine, "x", 1, 0);
    assertCounts(engine, "y", 0, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"polls both topics", "locks by id", "reports a failure"})
  void aGroupIsTiedToWhoAnsweredThoughItsWorker(String meanwhile) {
    start(
        model()
            .then(TASK.property("qos.group", "g"))
            .then(Providers.Way.CLASS.task("b").property("qos.group", "g")));
    String id = fetchAs("late", "x-url").get(0).getId();
    ClockUtil.offset(120_000L);
    switch (meanwhile) {
      case "polls both topics" -> fetchAs("late", "x-url", "y-url");
      case "locks by id" -> {
        fetchAs("late", "x-url");
        tasks.lock(id, "late", 60_000);
      }
      default -> tasks.handleFailure(id, "late", "slow", 5, 0);
    }

    tasks.complete(id, "late");

    assertThat(providers.called).containsExactly("x-url");
  }

  @Test
  void aGroupMovesAfterASecondExpiry() {
    start(model().then(TASK.property("qos.group", "g")));
    List<String> topics = new ArrayList<>();
    for (int i = 1; i <= 3; i++) {
      topics.add(fetchAs("worker", "x-url", "y-url").get(0).getTopicName());
      ClockUtil.offset(120_000L * i);
    }

    assertThat(topics).containsExactly("x-url", "x-url", "y-url");
  }

  @Test
  void theLoserOfARaceForATaskWithAMapGetsAShorterList() {
    start(
        model()
            .then(
                TASK.mapping(
                    input(
                        "request",
                        "<camunda:map><camunda:entry key='url'>${qosEndpoint}</camunda:entry></camunda:map>"))));
    fetchAs("worker", "x-url");
    ClockUtil.offset(120_000L);

    List<LockedExternalTask> lost =
        engine
            .configuration
            .getCommandExecutorTxRequired()
            .execute(
                context -> {
                  List<LockedExternalTask> unflushed = fetchAs("loser", "x-url", "y-url");
                  assertThat(
                          CompletableFuture.supplyAsync(() -> fetchAs("winner", "x-url", "y-url"))
                              .join())
                      .hasSize(1);
                  return unflushed;
                });

    assertThat(lost).isEmpty();
    assertThat(engine.runtime().getVariable(externalTask().getExecutionId(), "request"))
        .isEqualTo(Map.of("url", "y-url"));
  }

  @Test
  void thePriorityFollowsAndLongPollsHearOfTheMove() {
    start(
        model()
            .then(
                TASK.attribute("camunda:taskPriority='${qosCandidate == &quot;x&quot; ? 1 : 9}'")));
    AtomicInteger signals = new AtomicInteger();
    SingleConsumerCondition counting =
        new SingleConsumerCondition(Thread.currentThread()) {
          @Override
          public void signal() {
            signals.incrementAndGet();
          }
        };
    ProcessEngineImpl.EXT_TASK_CONDITIONS.addConsumer(counting);
    try {
      failAt("x-url");
    } finally {
      ProcessEngineImpl.EXT_TASK_CONDITIONS.removeConsumer(counting);
    }

    assertThat(externalTask().getPriority()).isEqualTo(9);
    assertThat(signals).hasPositiveValue();
  }

  @Test
  void anOperatorsPriorityStaysIfTheModelsDoesNotReadTheChoice() {
    start(model().then(TASK.attribute("camunda:taskPriority='${2}'")));
    tasks.setPriority(externalTask().getId(), 7);

    failAt("x-url");

    assertThat(externalTask().getPriority()).isEqualTo(7);
  }
}
