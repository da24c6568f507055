package org.qosbind.camunda.internal.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.DefinitionRegistry;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.support.Tuning;

/** The plugin's real runtime with its default settings, on the simulation's clock. */
final class PluginRouter implements Router {
  private final DefinitionRegistry binder;
  private final LoadedDefinition definition;
  private long now;

  PluginRouter(World world, long seed) {
    Tuning usual = Tuning.DEFAULT;
    Tuning tuning =
        new Tuning(seed, 1, true, usual.explorationShare(), usual.coolDown(), usual.halfLife());
    InstantSource time = () -> Instant.ofEpochMilli(now);
    binder = new DefinitionRegistry(tuning, CatalogSource.NONE, time.withZone(ZoneOffset.UTC));
    binder.start(new MemoryStore(), Runnable::run);
    DefinitionSource source =
        new DefinitionSource(
            "order:1",
            "order",
            1,
            "",
            "order.bpmn",
            () -> world.xml.getBytes(UTF_8),
            Map.of(),
            site -> Optional.empty());
    definition = binder.definition(source.id(), () -> source);
  }

  @Override
  public String choose(String task) {
    return definition.chooser(task).choose().candidateId();
  }

  @Override
  public void advance(long nowMillis) {
    now = nowMillis;
  }

  @Override
  public void tick(Problem truth) {
    binder.sync();
  }

  @Override
  public void observe(String task, String candidate, Observation call) {
    definition.observe(task, candidate, call);
  }

  @Override
  public void count(Map<String, Integer> counts) {
    definition.count(counts);
  }

  @Override
  public long changes() {
    return definition.policy().version() - 1;
  }
}
