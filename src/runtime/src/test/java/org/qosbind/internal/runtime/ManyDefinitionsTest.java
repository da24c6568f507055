package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.constraints.WarmStart;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.testkit.TestNode;

/** Counts the work that reaches the real planner and a real store. */
class ManyDefinitionsTest {
  private record Solve(Problem problem, WarmStart warm) {}

  private final List<Solve> solves = new ArrayList<>();
  private final List<String> storeCalls = new ArrayList<>();
  private final AtomicLong now = new AtomicLong(1_000_000);

  @ParameterizedTest
  @ValueSource(ints = {1000, 50})
  void aThousandDefinitionsStayWithinTheCacheAndRestWhileNothingChanges(int cacheSize) {
    QosRuntime runtime = runtime(cacheSize);
    List<WeakReference<LoadedDefinition>> all = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      all.add(new WeakReference<>(callOnce(load(runtime, "p" + i, 1))));
    }
    runtime.sync.round();
    runtime.sync.round();
    assertThat(storeCalls).filteredOn("write"::equals).hasSizeGreaterThanOrEqualTo(2000);
    solves.clear();
    storeCalls.clear();

    for (int round = 0; round < 20; round++) {
      now.addAndGet(5_000);
      runtime.sync.round();
    }

    assertThat(solves).isEmpty();
    assertThat(storeCalls).hasSize(20).containsOnly("changes");
    System.gc();
    assertThat(all.stream().filter(held -> held.get() != null).count()).isEqualTo(cacheSize);
    Reference.reachabilityFence(runtime);
  }

  @Test
  void replansShareAWarmStartAndTheTasksThatDidNotChange() {
    QosRuntime runtime = runtime(10);
    LoadedDefinition definition = load(runtime, "p", 1);

    Solve first = setCostOfFast(runtime, definition, 4);
    Solve second = setCostOfFast(runtime, definition, 0.5);

    assertThat(second.warm).isSameAs(first.warm);
    assertThat(second.problem.composition()).isSameAs(first.problem.composition());
    assertThat(second.problem.tasks().get(0)).isNotEqualTo(first.problem.tasks().get(0));
    assertThat(second.problem.tasks().get(1)).isSameAs(first.problem.tasks().get(1));
    assertThat(definition.policy().shares("a").get("fast")).isCloseTo(1, within(0.03));
    assertThat(setCostOfFast(runtime, load(runtime, "other", 1), 5).warm).isNotSameAs(first.warm);
  }

  @Test
  void versionsInTheSameSituationAreSolvedOnce() {
    QosRuntime runtime = runtime(10);
    LoadedDefinition older = load(runtime, "p", 1);
    LoadedDefinition newer = load(runtime, "p", 2);

    Solve first = setCostOfFast(runtime, newer, 0.5);

    assertThat(solves).filteredOn(solve -> solve.problem.equals(first.problem)).hasSize(1);
    assertThat(older.policy().shares("a").get("fast")).isCloseTo(1, within(0.03));
  }

  private Solve setCostOfFast(QosRuntime runtime, LoadedDefinition definition, double cost) {
    solves.clear();
    TestNode.update(runtime, definition, "a", "fast", Map.of("cost", cost), 2);
    return solves.get(0);
  }

  private LoadedDefinition callOnce(LoadedDefinition definition) {
    String candidate = TestCalls.pick(definition, "a").candidateId();
    double millis = TestNode.AS_DECLARED.applyAsDouble(candidate);
    TestCalls.observe(
        definition, "a", candidate, new Observation(now.get(), millis, Verdict.ANSWER, Map.of()));
    return definition;
  }

  private static LoadedDefinition load(QosRuntime runtime, String key, int version) {
    DefinitionSource source =
        TestNode.source(
            process(key).cheapestWithin(250).then(fastOrCheap("a")).then(fastOrCheap("b")),
            version);
    return runtime.definitions.get(source.id(), () -> source);
  }

  private QosRuntime runtime(int cacheSize) {
    QosRuntime runtime =
        new QosRuntime(
            TestNode.tuning(1, cacheSize, TestNode.clock(now)),
            CatalogSource.NONE,
            (problem, warm) -> {
              solves.add(new Solve(problem, warm));
              return Planner.leastBreach(problem, warm);
            });
    Store store = new MemoryStore();
    Object counted =
        Proxy.newProxyInstance(
            Store.class.getClassLoader(),
            new Class<?>[] {Store.class},
            (self, method, arguments) -> {
              storeCalls.add(method.getName());
              return method.invoke(store, arguments);
            });
    runtime.start((Store) counted, Threads.DIRECT);
    return runtime;
  }
}
