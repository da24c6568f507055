package org.qosbind.camunda.internal.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.internal.setup.Installation;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;
import org.springframework.boot.actuate.health.Status;

/** What health and meters show of whole instances, in a real engine on a fake clock. */
class RealisedMonitoringTest {
  private final AtomicLong now = new AtomicLong(1_000_000);
  private final InstantSource time = () -> Instant.ofEpochMilli(now.get());
  private final Clock clock = time.withZone(ZoneOffset.UTC);
  private final TestEngine engine =
      TestEngine.builder()
          .plugin(plugin -> plugin.setMeasure(true))
          .plugin(plugin -> plugin.setClock(clock))
          .build();
  private final QosRuntime runtime = Installation.runtimeOf(engine.engine).orElseThrow();
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final HealthDetails health = new HealthDetails(() -> Optional.of(runtime));

  private final Map<String, Integer> takes = new HashMap<>();

  RealisedMonitoringTest() {
    engine.delegate("work", step -> now.addAndGet(takes.get(step.getCurrentActivityId())));
    runtime.events.listen(
        new Meters(new Series(registry, Series.DEFAULT_MOST), runtime.definitions));
  }

  @AfterEach
  void close() {
    engine.close();
  }

  @Test
  void aConstraintIsTooFewToTellAndThenKept() {
    String id = engine.deploy(process("p").cheapestWithin(75).then(bound()));
    run(id, 0);
    assertThat(states()).containsExactly("too_few");
    assertThat(gauge("value")).isNaN();
    assertThat(gauge("instances")).isZero();

    run(id, 40);
    assertThat(states()).containsExactly("kept");
    assertThat(gauge("value")).isEqualTo(50);
    assertThat(gauge("uncertainty")).isZero();
    assertThat(gauge("instances")).isEqualTo(40);
    assertThat(health.health().getDetails()).containsEntry("troubledCount", 0);
  }

  @Test
  void aBrokenConstraintShowsWhereTheTimeWentAndHealthStaysUp() {
    run(engine.deploy(process("p").cheapestWithin(75).then(taking("slow", 150)).then(bound())), 40);

    assertThat(states()).containsExactly("broken");
    assertThat(gauge("value")).isEqualTo(200);
    assertThat(gauge("part", "kind", "step", "element", "slow")).isEqualTo(150);
    assertThat(gauge("part", "attribute", "responseTime", "element", "a")).isEqualTo(50);
    assertThat(health.health().getStatus()).isEqualTo(Status.UP);
    assertThat(troubled().get("brokenByInstances").toString().replace('"', '\''))
        .isEqualTo(
            "[{'constraint':'speed','bound':75.0,'value':200.0,'uncertainty':0.0,'instances':40,"
                + "'unfinished':0,'parts':[{'kind':'STEP','element':'slow','value':150.0},"
                + "{'kind':'CALLS','element':'a','value':50.0}]}]");
  }

  @Test
  void oneLateInstanceIsTroubleThoughThePlanHolds() {
    String id =
        engine.deploy(
            process("p")
                .property("qos.constraint.sure", "always responseTime <= 75")
                .then(bound()));
    run(id, 40);
    taking("a", 76);
    run(id, 1);

    assertThat(troubled().get("policy").asText()).isEqualTo("OPTIMAL");
    assertThat(troubled().get("brokenConstraints")).isEmpty();
    assertThat(troubled().at("/brokenByInstances/0/value").doubleValue()).isEqualTo(76);
  }

  @Test
  void aLongProcessHasABoundedNumberOfPartsThatStillAddUp() {
    Model model = process("p").cheapestWithin(75).then(bound());
    for (int i = 1; i <= 20; i++) {
      model.then(taking("step" + i, i));
    }
    run(engine.deploy(model), 40);

    var parts = registry.get("qosbind.realised.part").tag("attribute", "responseTime").gauges();
    assertThat(parts).hasSize(RealisedGauges.MOST_PARTS + 1);
    assertThat(parts.stream().mapToDouble(Gauge::value).sum()).isCloseTo(260, within(1e-9));
    assertThat(troubled().at("/brokenByInstances/0/parts")).hasSize(BreachDetails.MOST_PARTS);
  }

  private Step bound() {
    return taking("a", 50).candidate("only", "url cost=1 responseTime=50ms");
  }

  private Step taking(String id, int millis) {
    takes.put(id, millis);
    return service(id).implementation("camunda:delegateExpression='${work}'");
  }

  private void run(String id, int instances) {
    engine.start(id, instances);
    for (int round = 0; round <= Meters.ROUNDS_BETWEEN_READINGS; round++) {
      engine.round();
    }
  }

  private JsonNode troubled() {
    return new ObjectMapper().<JsonNode>valueToTree(health.health().getDetails()).at("/troubled/0");
  }

  private List<String> states() {
    return registry.get("qosbind.realised.state").gauges().stream()
        .filter(gauge -> gauge.value() == 1)
        .map(gauge -> gauge.getId().getTag("state"))
        .toList();
  }

  private double gauge(String name, String... tags) {
    return registry.get("qosbind.realised." + name).tags(tags).gauge().value();
  }
}
