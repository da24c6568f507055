package org.qosbind.internal.runtime.simulation.load;

import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.PolicySnapshot;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.testkit.TestNode;

/** The real runtime with its default settings, for a task with {@code qos.failover}. */
final class Plugin implements Balancer {
  private final QosRuntime runtime;
  private final LoadedDefinition definition;

  Plugin(Setup setup, AtomicLong now, long seed) {
    runtime =
        new QosRuntime(
            TestNode.tuning(seed, 1, TestNode.clock(now)),
            CatalogSource.NONE,
            Planner::leastBreach);
    DefinitionSource source = TestNode.source(setup.model());
    definition = runtime.definitions.get(source.id(), () -> source);
  }

  @Override
  public Attempt start() {
    return started(TestCalls.call(definition, "a"));
  }

  private static Attempt started(Call call) {
    call.start();
    return new Attempt() {
      @Override
      public String candidate() {
        return call.choice().candidateId();
      }

      @Override
      public Attempt end(Verdict verdict) {
        call.end(verdict);
        Call next =
            verdict.suggestsAnother()
                ? call.failover(new TestCalls.Instance(), choice -> {})
                : null;
        call.close(Map.of());
        return next == null ? null : started(next);
      }
    };
  }

  @Override
  public void tick() {
    runtime.sync.round();
  }

  /** The value that plans use for the first candidate. */
  double rated(String attribute) {
    return definition.candidates("a").get(0).current().get(attribute);
  }

  PolicySnapshot policy() {
    return definition.policy();
  }
}
