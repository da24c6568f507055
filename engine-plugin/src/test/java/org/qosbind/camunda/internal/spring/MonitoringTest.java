package org.qosbind.camunda.internal.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.service;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.actuate.health.Status;

/** Meters and health in an application with a real engine. */
class MonitoringTest {
  private static final Model MODEL =
      process("p")
          .cheapestWithin(75)
          .then(
              service("a")
                  .candidate("fast", "https://u:secret@a.test/?k=secret cost=3 responseTime=50ms")
                  .candidate("cheap", "https://b.test/?k=secret cost=1 responseTime=150ms"));

  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final AtomicBoolean fastIsDown = new AtomicBoolean();
  private final JavaDelegate providers =
      execution -> {
        if (fastIsDown.get() && execution.getVariable("qosCandidate").equals("fast")) {
          throw new IllegalStateException("No answer from " + execution.getVariable("qosEndpoint"));
        }
      };

  @Test
  void followsAProcessThroughAnOutageUntilItsDeletion() {
    Applications.withEngine()
        .withBean("calls", JavaDelegate.class, () -> providers)
        .withBean(MeterRegistry.class, () -> registry)
        .withPropertyValues("qosbind.measure=false", "qosbind.cool-down-millis=3600000")
        .run(
            context -> {
              ProcessEngine engine = context.getBean(ProcessEngine.class);
              var health = context.getBean("qosbindHealthIndicator", HealthIndicator.class);
              String deployment = Applications.deploy(engine, MODEL).getDeploymentId();

              start(engine, 8);
              assertThat(registry.get("qosbind.picks").tag("candidate", "fast").counter().count())
                  .isEqualTo(6);
              assertThat(registry.get("qosbind.latency").tag("candidate", "cheap").timer().count())
                  .isEqualTo(2);
              assertThat(registry.get("qosbind.solve").timer().count()).isPositive();
              assertThat(health.health().getDetails())
                  .containsEntry("store", "DATABASE")
                  .containsEntry("troubled", List.of());
              afterReadings(engine, () -> gaugeIs("qosbind.constraint.holds", 1));

              fastIsDown.set(true);
              int failed = start(engine, 40);
              afterReadings(engine, () -> gaugeIs("qosbind.constraint.holds", 0));
              assertOutageIsShown(health.health(), failed);

              engine.getRepositoryService().deleteDeployment(deployment, true);
              afterReadings(engine, () -> registry.getMeters().size() == 1);
              assertThat(registry.getMeters().get(0).getId().getName()).isEqualTo("qosbind.solve");
            });
    assertThat(registry.getMeters()).isEmpty();
  }

  private void assertOutageIsShown(Health health, int failed) {
    assertThat(registry.get("qosbind.failures").counter().count()).isPositive().isEqualTo(failed);
    assertThat(registry.get("qosbind.replans").counter().count()).isPositive();
    assertThat(registry.get("qosbind.ejected").tag("candidate", "fast").gauge().value()).isOne();
    assertThat(health.getStatus()).isEqualTo(Status.UP);
    assertThat(health.getDetails())
        .containsEntry("policies", Map.of("OPTIMAL", 0, "LEAST_BREACH", 1, "FALLBACK", 0))
        .containsEntry(
            "troubled",
            List.of(
                Map.of(
                    "process",
                    "p",
                    "tenant",
                    "",
                    "version",
                    1,
                    "policy",
                    "LEAST_BREACH",
                    "ejected",
                    Map.of("a", List.of("fast")),
                    "brokenConstraints",
                    List.of("speed"),
                    "brokenByInstances",
                    List.of())));
    assertThat(health + " " + ((SimpleMeterRegistry) registry).getMetersAsString())
        .doesNotContain("secret", ".test", "p:1");
  }

  /** Returns how many instances failed. */
  private static int start(ProcessEngine engine, int instances) {
    int failed = 0;
    for (int i = 0; i < instances; i++) {
      var thrown = catchThrowable(() -> engine.getRuntimeService().startProcessInstanceByKey("p"));
      failed += thrown == null ? 0 : 1;
    }
    return failed;
  }

  private boolean gaugeIs(String name, double value) {
    return registry.find(name).gauges().stream().anyMatch(gauge -> gauge.value() == value);
  }

  /** Meters go at the second reading that misses their process. */
  private static void afterReadings(ProcessEngine engine, BooleanSupplier condition) {
    for (int round = 0; round < 2 * Meters.ROUNDS_BETWEEN_READINGS; round++) {
      TestEngine.round(engine, true);
    }
    assertThat(condition.getAsBoolean()).isTrue();
  }
}
