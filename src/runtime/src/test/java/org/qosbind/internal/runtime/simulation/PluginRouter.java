package org.qosbind.internal.runtime.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.testkit.TestNode;

/** The plugin's real runtime with its default settings, on the simulation's clock. */
final class PluginRouter implements Router {
  private final QosRuntime runtime;
  private final LoadedDefinition definition;
  private long now;

  PluginRouter(World world, long seed) {
    InstantSource time = () -> Instant.ofEpochMilli(now);
    runtime =
        new QosRuntime(
            TestNode.tuning(seed, 1, time.withZone(ZoneOffset.UTC)),
            CatalogSource.NONE,
            Planner::leastBreach);
    runtime.start(new MemoryStore(), Threads.DIRECT);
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
    definition = runtime.definitions.get(source.id(), () -> source);
  }

  @Override
  public String choose(String task) {
    return TestCalls.pick(definition, task).candidateId();
  }

  @Override
  public void advance(long nowMillis) {
    now = nowMillis;
  }

  @Override
  public void tick(Problem truth) {
    runtime.sync.round();
  }

  @Override
  public Started start(String task) {
    Call call = TestCalls.call(definition, task);
    call.start();
    return new Started(
        call.choice().candidateId(),
        seen -> {
          call.end(seen.verdict());
          call.close(Map.of("responseTime", seen.millis()));
        });
  }

  @Override
  public void count(Map<String, Integer> counts) {
    definition.router().count(counts);
  }

  @Override
  public long changes() {
    return definition.policy().record().version() - 1;
  }
}
