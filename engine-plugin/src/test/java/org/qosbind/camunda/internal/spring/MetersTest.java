package org.qosbind.camunda.internal.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Tuning;
import org.springframework.boot.actuate.health.Status;

/** Meters and health on a runtime whose rounds the test makes. */
class MetersTest {
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final QosRuntime runtime =
      new QosRuntime(Tuning.DEFAULT, CatalogSource.NONE, Planner::leastBreach);
  private final HealthDetails health = new HealthDetails(() -> Optional.of(runtime));

  private final Meters meters =
      new Meters(new Series(registry, Series.DEFAULT_MOST), runtime.definitions);

  MetersTest() {
    runtime.events.listen(meters);
  }

  @Test
  void versionsShareTheirSeriesAndGaugesShowTheNewest() {
    call(load("p", "", 1, 75), "fast");
    readGauges();
    int series = registry.getMeters().size();

    call(load("p", "", 3, 125), "fast");
    call(load("p", "", 2, 100), "fast");
    readGauges();

    assertThat(registry.getMeters()).hasSize(series);
    assertThat(registry.get("qosbind.picks").counter().count()).isEqualTo(3);
    assertThat(gauge("qosbind.share", "candidate", "fast")).isCloseTo(0.25, within(1e-6));

    runtime.definitions.forget("p::3");
    readGauges();
    assertThat(gauge("qosbind.constraint.bound")).isEqualTo(100);
  }

  @Test
  void tenantsStayApart() {
    load("p", "one", 1, 75);
    load("p", "two", 1, 100);
    readGauges();

    assertThat(gauge("qosbind.constraint.bound", "tenant", "one")).isEqualTo(75);
    assertThat(gauge("qosbind.constraint.bound", "tenant", "two")).isEqualTo(100);
  }

  @Test
  void driftCountsTheCallsByWhichPicksLeaveThePolicy() {
    LoadedDefinition definition = load("p", "", 1, 75);
    for (int i = 0; i < 8; i++) {
      meters.picked(definition.source(), definition.policy().record().version(), "a", "cheap");
    }
    readGauges();

    assertThat(gauge("qosbind.drift")).isCloseTo(0.75 * 8, within(1e-6));
  }

  @Test
  void latencyHoldsOnlyAnswersWhoseTimeIsKnown() {
    LoadedDefinition definition = load("p", "", 1, 75);
    TestCalls.observe(definition, "a", "fast", new Observation(0, 40, Verdict.ANSWER, Map.of()));
    TestCalls.observe(
        definition,
        "a",
        "fast",
        new Observation(0, 9, Verdict.ANSWER, Map.of("responseTime", 60.0)));
    TestCalls.observe(
        definition, "a", "fast", new Observation(0, Double.NaN, Verdict.ANSWER, Map.of()));
    TestCalls.observe(definition, "a", "fast", new Observation(0, 1, Verdict.FAILURE, Map.of()));

    assertThat(registry.get("qosbind.latency").timer().count()).isEqualTo(2);
    assertThat(registry.get("qosbind.latency").timer().mean(TimeUnit.MILLISECONDS)).isEqualTo(50);
  }

  @Test
  void theCapHoldsAndDeletedProcessesMakeRoom() {
    runtime.events.listen(new Meters(new Series(registry, 20), runtime.definitions));
    for (int i = 0; i < 30; i++) {
      call(load("p" + i, "", 1, 75), "fast");
    }
    readGauges();
    assertThat(registry.getMeters()).hasSize(20);

    runtime.definitions.loaded().forEach(each -> runtime.definitions.forget(each.source().id()));
    readGauges();
    readGauges();
    call(load("late", "", 1, 75), "fast");

    assertThat(registry.get("qosbind.picks").counter().getId().getTag("process")).isEqualTo("late");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRegistrysFaultReachesNeitherCallsNorPlans(boolean linkage) {
    registry
        .config()
        .meterFilter(
            new MeterFilter() {
              @Override
              public Meter.Id map(Meter.Id id) {
                if (linkage) {
                  throw new NoSuchMethodError();
                }
                throw new IllegalStateException();
              }
            });

    LoadedDefinition definition = load("p", "", 1, 75);
    call(definition, "fast");
    readGauges();

    assertThat(definition.policy().record().status()).isEqualTo(PolicyRecord.Status.OPTIMAL);
    assertThat(definition.candidates("a").stream().mapToLong(each -> each.calls()).sum()).isOne();
  }

  @Test
  void healthStaysUpWhileTheStoreFailsAndHidesTheCause() {
    assertThat(health.health().getDetails()).containsEntry("store", "MEMORY");
    AtomicBoolean down = new AtomicBoolean();
    Store memory = new MemoryStore();
    Object store =
        Proxy.newProxyInstance(
            Store.class.getClassLoader(),
            new Class<?>[] {Store.class},
            (proxy, method, arguments) -> {
              if (down.get()) {
                throw new IllegalStateException("jdbc:h2:db;PASSWORD=secret");
              }
              return method.invoke(memory, arguments);
            });
    runtime.start((Store) store, Threads.DIRECT);
    load("p", "", 1, 75);

    down.set(true);
    runtime.sync.round();
    assertThat(health.health().getStatus()).isEqualTo(Status.UP);
    assertThat(health.health().toString()).contains("store=FAILING").doesNotContain("secret");

    down.set(false);
    runtime.sync.round();
    assertThat(health.health().getDetails()).containsEntry("store", "DATABASE");
  }

  @Test
  void healthListsABoundedNumberOfDefinitions() {
    for (int i = 0; i < 60; i++) {
      load("p" + i, "", 1, 10);
    }

    assertThat(health.health().getDetails()).containsEntry("troubledCount", 60);
    assertThat((Iterable<?>) health.health().getDetails().get("troubled"))
        .hasSize(HealthDetails.MOST_LISTED);
  }

  private LoadedDefinition load(String key, String tenant, int version, int limitMillis) {
    String xml = process(key).cheapestWithin(limitMillis).then(fastOrCheap("a")).xml();
    byte[] content = xml.getBytes(StandardCharsets.UTF_8);
    String id = key + ":" + tenant + ":" + version;
    return runtime.definitions.get(
        id,
        () ->
            new DefinitionSource(
                id,
                key,
                version,
                tenant,
                "p.bpmn",
                () -> content,
                Map.of(),
                site -> Optional.empty()));
  }

  /** Sends a call to this candidate, as the only one that has not failed it. */
  private static void call(LoadedDefinition definition, String candidate) {
    TestCalls.retry(definition, "a", List.of(candidate.equals("fast") ? "cheap" : "fast"));
    TestCalls.observe(definition, "a", candidate, new Observation(0, 50, Verdict.ANSWER, Map.of()));
  }

  private void readGauges() {
    for (int round = 0; round < Meters.ROUNDS_BETWEEN_READINGS; round++) {
      runtime.sync.round();
    }
  }

  private double gauge(String name, String... tags) {
    return registry.get(name).tags(tags).gauge().value();
  }
}
