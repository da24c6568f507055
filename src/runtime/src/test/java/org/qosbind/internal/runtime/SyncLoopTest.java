package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.StoreState;
import org.qosbind.internal.runtime.support.Tuning;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.TestNode;
import org.qosbind.internal.runtime.testkit.WatchedStore;

/** Rounds with a store that fails, a planner that fails, and a solver thread that the test runs. */
class SyncLoopTest {
  private static final Model MIXED = process("p").cheapestWithin(100).then(fastOrCheap("a"));

  private final AtomicLong now = new AtomicLong(1_000_000);
  private final WatchedStore store = new WatchedStore();
  private final Queue<Runnable> solverThread = new ArrayDeque<>();
  private final AtomicInteger solves = new AtomicInteger();
  private final AtomicInteger faultsLeft = new AtomicInteger();

  private QosRuntime node(int cacheSize, Executor solver) {
    QosRuntime runtime =
        new QosRuntime(
            TestNode.tuning(1, cacheSize, true, 0, Tuning.DEFAULT.halfLife(), TestNode.clock(now)),
            CatalogSource.NONE,
            (problem, warm) -> {
              solves.incrementAndGet();
              if (faultsLeft.getAndDecrement() > 0) {
                throw new ArithmeticException("solver fault");
              }
              return Planner.leastBreach(problem, warm);
            });
    runtime.start(store, new Threads(Runnable::run, solver));
    return runtime;
  }

  private QosRuntime node() {
    return node(100, Runnable::run);
  }

  private static LoadedDefinition load(QosRuntime runtime, Model model, int version) {
    DefinitionSource source = TestNode.source(model, version);
    return runtime.definitions.get(source.id(), () -> source);
  }

  private static Model other(String key) {
    return process(key).then(fastOrCheap("a"));
  }

  private static void call(LoadedDefinition definition, Map<String, Double> reported) {
    Call call = TestCalls.call(definition, "a");
    assertThat(call.charge()).isNull();
    call.start();
    call.end(Verdict.ANSWER);
    call.discardTime();
    call.close(reported);
  }

  private static long calls(LoadedDefinition definition) {
    return definition.candidates("a").stream().mapToLong(CandidateSnapshot::calls).sum();
  }

  private void slowDownCheap(LoadedDefinition definition) {
    for (int i = 0; i < 100; i++) {
      TestCalls.observe(
          definition,
          "a",
          "cheap",
          new Observation(now.addAndGet(10), 250, Verdict.ANSWER, Map.of()));
    }
  }

  private static double fast(LoadedDefinition definition) {
    return definition.policy().shares("a").get("fast");
  }

  private void runSolverThread() {
    while (!solverThread.isEmpty()) {
      solverThread.remove().run();
    }
  }

  @Test
  void failingWritesShowEvenBesideAnIdleDefinitionAndLoseNothing() {
    QosRuntime runtime = node();
    LoadedDefinition busy = load(runtime, MIXED, 1);
    load(runtime, other("idle"), 1);
    runtime.sync.round();

    store.failWrites(document -> true);
    call(busy, Map.of());
    for (int round = 0; round < 3; round++) {
      runtime.sync.round();
      assertThat(runtime.sync.storeState()).isEqualTo(StoreState.FAILING);
    }

    store.failWrites(document -> false);
    runtime.sync.round();
    assertThat(runtime.sync.storeState()).isEqualTo(StoreState.DATABASE);
    LoadedDefinition elsewhere = load(node(), MIXED, 1);
    assertThat(calls(elsewhere)).isEqualTo(1);
    assertThat(elsewhere.candidates("a")).anyMatch(each -> each.realisedShare() == 1);
  }

  @Test
  void anEvictedDefinitionKeepsItsCallsUntilTheyAreStored() {
    QosRuntime runtime = node(1, Runnable::run);
    store.failWrites(document -> document.key().name().startsWith("provider-"));
    List<Model> models = List.of(other("p"), other("q"), other("r"));
    models.forEach(model -> call(load(runtime, model, 1), Map.of()));
    runtime.sync.round();
    runtime.sync.round();

    store.failWrites(document -> false);
    runtime.sync.round();

    assertThat(runtime.definitions.loaded()).hasSize(1);
    assertThat(models).allSatisfy(model -> assertThat(calls(load(node(), model, 1))).isOne());
  }

  @Test
  void aCallThatOutlastsItsDefinitionsEvictionIsStored() {
    QosRuntime runtime = node(1, Runnable::run);
    List<Model> models = List.of(other("p"), other("q"), other("r"));
    List<Call> open =
        models.stream().map(model -> TestCalls.call(load(runtime, model, 1), "a")).toList();
    open.forEach(Call::start);
    runtime.sync.round();

    open.forEach(call -> call.end(Verdict.ANSWER));
    open.forEach(call -> call.close(Map.of()));
    runtime.sync.round();

    assertThat(models).allSatisfy(model -> assertThat(calls(load(node(), model, 1))).isOne());
    assertThat(runtime.scopes.all()).as("those of the one that is loaded").hasSize(2);
  }

  @Test
  void aWorkersPriceAndReportedCostOutlastEvictions() {
    QosRuntime runtime = node(1, Runnable::run);
    List<Model> models =
        Stream.of("p", "q", "r")
            .map(
                key ->
                    other(key)
                        .property("qos.weight.cost", "1")
                        .property("qos.constraint.budget", "total cost <= 900000 per day"))
            .toList();
    CallState waiting = new CallState("cheap", List.of(), CallState.Phase.WAITING, 0, now.get());
    List<Call> calls =
        models.stream()
            .map(model -> load(runtime, model, 1).router().resume("a", model.key(), waiting))
            .toList();
    runtime.sync.round();
    calls.forEach(Call::start);
    calls.forEach(Call::charge);
    runtime.sync.round();

    for (int i = 0; i < models.size(); i++) {
      Call reported =
          load(runtime, models.get(i), 1)
              .router()
              .resume("a", models.get(i).key(), calls.get(i).state());
      reported.end(Verdict.ANSWER);
      reported.close(Map.of("cost", 7.0));
      runtime.sync.round();
    }

    assertThat(models)
        .allSatisfy(
            model ->
                assertThat(load(node(), model, 1).router().budgets().snapshots().get(0).spent())
                    .isEqualTo(7));
  }

  @Test
  void definitionsThatCannotBeWrittenStarveNoOthers() {
    QosRuntime runtime = node();
    List<Model> models = IntStream.range(0, 12).mapToObj(i -> other("p" + i)).toList();
    models.forEach(model -> call(load(runtime, model, 1), Map.of()));
    List<LoadedDefinition> inOrder = runtime.definitions.loaded();
    Set<String> broken =
        inOrder.stream()
            .limit(6)
            .map(each -> each.task("a").pool.scope())
            .collect(Collectors.toSet());
    store.failWrites(document -> broken.contains(document.key().scope()));

    for (int round = 0; round < 3; round++) {
      runtime.sync.round();
    }

    assertThat(models.stream().mapToLong(model -> calls(load(node(), model, 1))).sum())
        .isEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5})
  void planningIsTriedAgainAfterAFaultThoughNothingChanges(int faults) {
    QosRuntime runtime = node();
    LoadedDefinition definition = load(runtime, MIXED, 1);
    slowDownCheap(definition);
    faultsLeft.set(faults);
    runtime.sync.round();
    assertThat(definition.policy().record().status()).isEqualTo(PolicyRecord.Status.FALLBACK);

    for (int round = 0; round < 1 << faults; round++) {
      runtime.sync.round();
    }

    assertThat(definition.policy().record().status()).isEqualTo(PolicyRecord.Status.OPTIMAL);
    assertThat(fast(definition)).isCloseTo(0.75, within(0.005));
  }

  @Test
  void aPlannerThatAlwaysFailsIsAskedEverMoreRarely() {
    faultsLeft.set(Integer.MAX_VALUE);
    QosRuntime runtime = node();
    load(runtime, MIXED, 1);

    for (int round = 0; round < 640; round++) {
      runtime.sync.round();
    }

    assertThat(solves.get()).isBetween(10, 20);
  }

  @Test
  void spendingAndCapacityAreExchangedWhileASolveRuns() {
    Model model =
        process("p")
            .cheapestWithin(100)
            .property("qos.constraint.budget", "total cost <= 900000 per day")
            .then(
                service("a")
                    .candidate("fast", "f cost=3 responseTime=50ms")
                    .candidate("cheap", "c cost=1 responseTime=150ms capacity=4/h"));
    QosRuntime slow = node(100, solverThread::add);
    QosRuntime quick = node();
    LoadedDefinition here = load(slow, model, 1);
    LoadedDefinition there = load(quick, model, 1);
    slowDownCheap(here);
    slow.sync.round();
    assertThat(solverThread).as("a solve that has not ended").hasSize(1);

    for (int i = 0; i < 20; i++) {
      call(there, Map.of("cost", 2.0));
    }
    quick.sync.round();
    slow.sync.round();
    now.addAndGet(3000);
    call(here, Map.of("cost", 5.0));
    slow.sync.round();
    quick.sync.round();

    assertThat(solverThread).hasSize(1);
    assertThat(List.of(here, there))
        .allSatisfy(
            each -> assertThat(each.router().budgets().snapshots().get(0).spent()).isEqualTo(45));
    assertThat(IntStream.range(0, 10).mapToObj(i -> TestCalls.pick(here, "a").candidateId()))
        .as("the other node has used up cheap")
        .containsOnly("fast");
  }

  @Test
  void aStoredPolicyServesAtOnceAndIsCheckedOnTheSolverThread() {
    QosRuntime first = node();
    load(first, MIXED, 1);
    first.sync.round();
    // Another version shares the providers, and so makes the stored policy out of date.
    QosRuntime second = node();
    slowDownCheap(load(second, MIXED, 2));
    second.sync.round();
    solves.set(0);

    LoadedDefinition definition = load(node(100, solverThread::add), MIXED, 1);

    assertThat(solves).hasValue(0);
    assertThat(definition.policy().record().status()).isEqualTo(PolicyRecord.Status.OPTIMAL);
    assertThat(IntStream.range(0, 10).mapToObj(i -> TestCalls.pick(definition, "a").candidateId()))
        .filteredOn("fast"::equals)
        .hasSize(5);
    runSolverThread();
    assertThat(fast(definition)).isCloseTo(0.75, within(0.005));
  }

  @Test
  void aStoredPolicyThatIsUpToDateNeedsNoSolveAtAll() {
    QosRuntime first = node();
    load(first, MIXED, 1);
    first.sync.round();
    solves.set(0);

    QosRuntime second = node(100, solverThread::add);
    load(second, MIXED, 1);
    second.sync.round();

    assertThat(solves).hasValue(0);
    assertThat(solverThread).isEmpty();
  }

  @Test
  void aDefinitionWithoutAStoredPolicyIsPlannedWhileOthersLoad() throws Exception {
    CountDownLatch solving = new CountDownLatch(1);
    CompletableFuture<Void> mayEnd = new CompletableFuture<>();
    QosRuntime runtime =
        new QosRuntime(
            Tuning.DEFAULT,
            CatalogSource.NONE,
            (problem, warm) -> {
              if (!problem.goals().constraints().isEmpty()) {
                solving.countDown();
                mayEnd.join();
              }
              return Planner.leastBreach(problem, warm);
            });
    var stuck =
        CompletableFuture.supplyAsync(
            () -> load(runtime, MIXED, 1), work -> new Thread(work).start());
    solving.await();

    // Enough of them to meet every bin of a hash table.
    var others =
        CompletableFuture.runAsync(
            () -> IntStream.range(0, 100).forEach(i -> load(runtime, other("q"), i)),
            work -> new Thread(work).start());

    try {
      others.get(1, TimeUnit.MINUTES);
    } finally {
      mayEnd.complete(null);
    }
    assertThat(fast(stuck.join())).isCloseTo(0.5, within(0.03));
  }
}
