package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.service;
import static org.qosbind.internal.runtime.testkit.TestNode.source;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.support.Tuning;
import org.qosbind.internal.runtime.task.Choice;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;
import org.qosbind.internal.runtime.testkit.TestNode;

/** The runtime state without an engine, with the real planner behind a switch that breaks it. */
class DefinitionRegistryTest {
  private final AtomicBoolean broken = new AtomicBoolean();
  private final AtomicInteger fetches = new AtomicInteger();
  private final QosRuntime runtime =
      new QosRuntime(
          TestNode.tuning(1, 10, false, 0, Tuning.DEFAULT.halfLife(), Clock.systemUTC()),
          CatalogSource.NONE,
          (problem, warm) -> {
            if (broken.get()) {
              throw new ArithmeticException("solver fault");
            }
            return Planner.leastBreach(problem, warm);
          });

  private static Model within75(String key) {
    return process(key).cheapestWithin(75).then(fastOrCheap("a"));
  }

  private LoadedDefinition load(Model model) {
    DefinitionSource source = source(model);
    return runtime.definitions.get(
        source.id(),
        () -> {
          fetches.incrementAndGet();
          return source;
        });
  }

  @Test
  void aDeploymentIsLoadedWholeOrNotAtAll() {
    Model bad = process("bad").cheapestWithin(1).then(fastOrCheap("a"));
    assertThat(runtime.definitions.deploy(List.of(source(within75("admitted"))))).isEmpty();
    assertThat(runtime.definitions.deploy(List.of(source(within75("refused")), source(bad))))
        .hasSize(1);

    load(within75("admitted"));
    assertThat(fetches).hasValue(0);
    load(within75("refused"));
    assertThat(fetches).hasValue(1);
  }

  @Test
  void aSolverFaultRejectsANewDeployment() {
    broken.set(true);

    assertThat(runtime.definitions.deploy(List.of(source(within75("p")))))
        .singleElement()
        .asString()
        .contains("p.bpmn", "solver fault");
  }

  @Test
  void aSolverFaultOnLoadSpreadsCallsWithinTheShareLimits() {
    broken.set(true);
    Step task = service("a").candidate("x", "x cost=1 maxShare=25%").candidate("y", "y cost=2");

    LoadedDefinition definition = load(process("p").then(task));

    assertThat(definition.policy().record().status()).isEqualTo(PolicyRecord.Status.FALLBACK);
    assertThat(definition.policy().shares("a").get("x")).isCloseTo(0.2, within(1e-9));
    assertThat(TestCalls.pick(definition, "a")).isIn(new Choice("x", "x"), new Choice("y", "y"));
  }

  @Test
  void aSolverFaultOnUpdateKeepsTheLastSharesUntilAPlanSucceeds() {
    LoadedDefinition definition = load(within75("p"));

    broken.set(true);
    TestNode.update(runtime, definition, "a", "fast", Map.of("cost", 0.5), 1);
    assertThat(definition.policy().shares("a").get("fast")).isCloseTo(0.75, within(1e-6));
    assertThat(definition.policy().warnings()).anyMatch(w -> w.contains("solver fault"));

    broken.set(false);
    TestNode.update(runtime, definition, "a", "cheap", Map.of("cost", 0.9), 1);
    assertThat(definition.policy().shares("a").get("fast")).isCloseTo(1, within(1e-6));
  }
}
