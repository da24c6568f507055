package org.qosbind.internal.runtime.testkit;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.Steering;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Tuning;

/** One node's runtime without an engine, on a clock that the test moves. */
public final class TestNode {
  /** How a provider answers: its time in milliseconds, or a negative number for a failure. */
  public interface Providers extends ToDoubleFunction<String> {}

  public static final Providers AS_DECLARED = id -> id.equals("fast") ? 50 : 150;

  public final QosRuntime runtime;
  private final AtomicLong now;

  public TestNode(Store store, AtomicLong now, CatalogSource catalog) {
    this.now = now;
    runtime = new QosRuntime(tuning(0, 1000, clock(now)), catalog, Planner::leastBreach);
    runtime.start(store, Threads.DIRECT);
  }

  public static Clock clock(AtomicLong now) {
    InstantSource time = () -> Instant.ofEpochMilli(now.get());
    return time.withZone(ZoneOffset.UTC);
  }

  /** The default settings but for these. Budgets follow the clock's zone. */
  public static Tuning tuning(
      long seed,
      int cacheSize,
      boolean measure,
      double explorationShare,
      Duration halfLife,
      Clock clock) {
    return new Tuning(
        seed,
        cacheSize,
        measure,
        explorationShare,
        Tuning.DEFAULT.coolDown(),
        halfLife,
        clock,
        clock,
        false);
  }

  public static Tuning tuning(long seed, int cacheSize, Clock clock) {
    return tuning(
        seed, cacheSize, true, Tuning.DEFAULT.explorationShare(), Tuning.DEFAULT.halfLife(), clock);
  }

  public static DefinitionSource source(Model model) {
    return source(model, 1);
  }

  public static DefinitionSource source(Model model, int version) {
    byte[] content = model.xml().getBytes(StandardCharsets.UTF_8);
    String key = model.key();
    return new DefinitionSource(
        key + ":" + version,
        key,
        version,
        "",
        key + ".bpmn",
        () -> content,
        Map.of(),
        site -> Optional.empty());
  }

  public LoadedDefinition load(Model model, int version) {
    DefinitionSource source = source(model, version);
    return runtime.definitions.get(source.id(), () -> source);
  }

  /** Calls task "a" a hundred times a second, and returns the calls by candidate. */
  public Map<String, Integer> run(
      LoadedDefinition definition, double seconds, Providers providers) {
    Map<String, Integer> calls = new HashMap<>(Map.of("fast", 0, "cheap", 0));
    for (int call = 1; call <= seconds * 100; call++) {
      String id = TestCalls.pick(definition, "a").candidateId();
      calls.merge(id, 1, Integer::sum);
      double millis = providers.applyAsDouble(id);
      TestCalls.observe(
          definition,
          "a",
          id,
          new Observation(
              now.addAndGet(10),
              Math.abs(millis),
              millis < 0 ? Verdict.FAILURE : Verdict.ANSWER,
              Map.of()));
      if (call % 50 == 0) {
        runtime.sync.round();
      }
    }
    return calls;
  }

  public static void update(
      QosRuntime runtime,
      LoadedDefinition definition,
      String task,
      String candidate,
      Map<String, Double> values,
      int latestVersion) {
    Steering steering = new Steering(definition, task, candidate);
    steering.apply(steering.update(values, latestVersion), runtime, "");
  }
}
