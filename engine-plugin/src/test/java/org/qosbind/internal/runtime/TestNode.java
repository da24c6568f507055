package org.qosbind.internal.runtime;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import org.qosbind.camunda.testkit.Model;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Tuning;

/** One node's runtime without an engine, on a clock that the test moves. */
final class TestNode {
  /** How a provider answers: its time in milliseconds, or a negative number for a failure. */
  interface Providers extends ToDoubleFunction<String> {}

  static final Providers AS_DECLARED = id -> id.equals("fast") ? 50 : 150;

  final DefinitionRegistry registry;
  private final AtomicLong now;

  TestNode(Store store, AtomicLong now, CatalogSource catalog) {
    this.now = now;
    InstantSource time = () -> Instant.ofEpochMilli(now.get());
    registry = new DefinitionRegistry(Tuning.DEFAULT, catalog, time.withZone(ZoneOffset.UTC));
    registry.start(store, Runnable::run);
  }

  static DefinitionSource source(Model model) {
    return source(model, 1);
  }

  static DefinitionSource source(Model model, int version) {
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

  LoadedDefinition load(Model model, int version) {
    DefinitionSource source = source(model, version);
    return registry.definition(source.id(), () -> source);
  }

  /** Calls task "a" a hundred times a second, and returns the calls by candidate. */
  Map<String, Integer> run(LoadedDefinition definition, double seconds, Providers providers) {
    Map<String, Integer> calls = new HashMap<>(Map.of("fast", 0, "cheap", 0));
    for (int call = 1; call <= seconds * 100; call++) {
      String id = definition.chooser("a").choose().candidateId();
      calls.merge(id, 1, Integer::sum);
      double millis = providers.applyAsDouble(id);
      definition.observe(
          "a", id, new Observation(now.addAndGet(10), Math.abs(millis), millis < 0, Map.of()));
      if (call % 50 == 0) {
        registry.sync();
      }
    }
    return calls;
  }

  static void update(
      DefinitionRegistry binder,
      LoadedDefinition definition,
      String task,
      String candidate,
      Map<String, Double> values,
      int latestVersion) {
    Steering steering = new Steering(definition, task, candidate);
    steering.apply(steering.update(values, latestVersion), binder, "");
  }
}
