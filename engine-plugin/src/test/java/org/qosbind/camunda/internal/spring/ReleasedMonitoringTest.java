package org.qosbind.camunda.internal.spring;

import static org.awaitility.Awaitility.await;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.release.ReleasedJson;
import org.springframework.boot.actuate.health.HealthIndicator;

/** Users' dashboards and alerts name the last release's meters, tags and health details. */
class ReleasedMonitoringTest {
  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final JavaDelegate fastIsDown =
      execution -> {
        if (execution.getVariable("qosCandidate").equals("fast")) {
          throw new IllegalStateException("down");
        }
      };

  @Test
  void keepsTheMetersAndTheHealthOfAnOutage() {
    Model model =
        process("p").cheapestWithin(75).then(fastOrCheap("a").property("qos.failover", "true"));
    Applications.withEngine()
        .withBean("calls", JavaDelegate.class, () -> fastIsDown)
        .withBean(MeterRegistry.class, () -> registry)
        .withPropertyValues("qosbind.measure=false", "qosbind.cool-down-millis=3600000")
        .run(
            context -> {
              ProcessEngine engine = context.getBean(ProcessEngine.class);
              Applications.deploy(engine, model);
              for (int i = 0; i < 20; i++) {
                engine.getRuntimeService().startProcessInstanceByKey("p");
              }
              await().atMost(Duration.ofMinutes(2)).until(this::showsTheBreach);

              var health = context.getBean("qosbindHealthIndicator", HealthIndicator.class);
              ReleasedJson.assertKept("health", health.health());
              // The round that showed the breach may still be registering other gauges.
              await().untilAsserted(() -> ReleasedJson.assertKept("meters", kindsBySeries()));
            });
  }

  private boolean showsTheBreach() {
    return registry.find("qosbind.constraint.holds").gauges().stream()
        .anyMatch(gauge -> gauge.value() == 0);
  }

  private Map<String, Meter.Type> kindsBySeries() {
    Map<String, Meter.Type> kinds = new TreeMap<>();
    for (Meter meter : registry.getMeters()) {
      Meter.Id id = meter.getId();
      kinds.put(id.getName() + text(id.getTags()), id.getType());
    }
    return kinds;
  }

  private static String text(List<Tag> tags) {
    return tags.stream()
        .map(tag -> tag.getKey() + "=" + tag.getValue())
        .collect(Collectors.joining(",", "{", "}"));
  }
}
