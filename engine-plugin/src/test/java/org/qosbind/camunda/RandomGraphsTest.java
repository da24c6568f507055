package org.qosbind.camunda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.camunda.bpm.engine.runtime.EventSubscription;
import org.camunda.bpm.engine.runtime.ProcessInstance;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qosbind.camunda.testkit.Calls.Call;
import org.qosbind.camunda.testkit.Dice;
import org.qosbind.camunda.testkit.RandomProcess;
import org.qosbind.camunda.testkit.RandomProcess.Construct;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.catalog.Catalog;

/** Random processes run as predicted. The system property {@code graphs} asks for more of them. */
class RandomGraphsTest {
  private static final int GRAPHS = Integer.getInteger("graphs", 1);
  private static final int INSTANCES = 200;
  private static TestEngine engine;

  @BeforeAll
  static void startEngine() {
    engine = TestEngine.builder().build();
  }

  @AfterAll
  static void stopEngine() {
    engine.close();
  }

  @ParameterizedTest
  @EnumSource
  void visitsAndCostAgreeWithThePrediction(Construct outermost) {
    Random random = new Random(1000L * outermost.ordinal() + 7);
    for (int graph = 0; graph < GRAPHS; graph++) {
      check(new RandomProcess(random, outermost), new Dice(random.nextLong()));
    }
  }

  private static void check(RandomProcess process, Dice dice) {
    engine.delegate("dice", dice);
    String definition = engine.deploy(engine.deployment().addString("random.bpmn", process.xml()));
    double cost = engine.qosBind().policy(definition).orElseThrow().expected().get("cost");
    List<List<Call>> runs = new ArrayList<>();
    for (int i = 0; i < INSTANCES; i++) {
      runs.add(run(definition, dice));
    }
    ModelReader.read("random.bpmn", process.xml().getBytes(UTF_8), Catalog.EMPTY)
        .processes()
        .get(0)
        .problem()
        .composition()
        .visits()
        .forEach(
            (task, visits) ->
                assertMean(process, task, visits, runs, call -> call.task().equals(task) ? 1 : 0));
    assertMean(
        process,
        "cost",
        cost,
        runs,
        call -> process.costs.get(call.task()) * (call.candidate().equals("dear") ? 2 : 1));
  }

  private static List<Call> run(String definition, Dice dice) {
    engine.calls.clear();
    ProcessInstance instance = engine.runtime().startProcessInstanceById(definition);
    boolean waits = !instance.isEnded();
    while (waits) {
      List<EventSubscription> open =
          engine
              .runtime()
              .createEventSubscriptionQuery()
              .processInstanceId(instance.getId())
              .list();
      String answer = dice.hit(RandomProcess.YES) ? "yes" : "no";
      open.stream()
          .filter(event -> event.getEventName().startsWith(answer))
          .findFirst()
          .ifPresent(
              event ->
                  engine
                      .runtime()
                      .messageEventReceived(event.getEventName(), event.getExecutionId()));
      waits = !open.isEmpty();
    }
    return engine.calls.all();
  }

  private static void assertMean(
      RandomProcess process,
      String what,
      double predicted,
      List<List<Call>> runs,
      ToDoubleFunction<Call> value) {
    double[] sums =
        runs.stream().mapToDouble(run -> run.stream().mapToDouble(value).sum()).toArray();
    double mean = Arrays.stream(sums).average().orElseThrow();
    double variance = Arrays.stream(sums).map(x -> (x - mean) * (x - mean)).sum() / (INSTANCES - 1);
    // Four standard errors, and room for a task so rare that the sample missed it.
    double error = 4 * Math.sqrt(variance / INSTANCES) + 6.0 / INSTANCES;
    assertThat(mean)
        .as(() -> what + " among " + process.used + " in " + process.xml())
        .isCloseTo(predicted, within(error));
  }
}
