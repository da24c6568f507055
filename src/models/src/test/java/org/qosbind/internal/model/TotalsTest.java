package org.qosbind.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.Models;
import org.qosbind.Result;
import org.qosbind.Status;

class TotalsTest {
  private static Result plan(String constraint) {
    String xml =
        new OrderModel()
            .goal("qos.weight.responseTime", "1")
            .goal("qos.arrivalRate", "10/h")
            .goal("qos.constraint.budget", constraint)
            .with("again", "qos.probability", "0")
            .candidate("fast", "f cost=3 responseTime=50ms")
            .candidate("cheap", "c cost=1 responseTime=150ms")
            .xml();
    byte[] content = xml.getBytes(StandardCharsets.UTF_8);
    return Models.create().file("order.bpmn", content).read().get(0).plan();
  }

  @ParameterizedTest
  @CsvSource({"20 per hour", "480 per Day", "14880 per month"})
  void aTotalCoversThePeriodsInstancesAtTheDeclaredRate(String limit) {
    Result result = plan("total cost <= " + limit);

    assertThat(result.shares().get("notify").get("fast")).isCloseTo(0.5, within(1e-6));
  }

  @Test
  void aTotalThatTheCheapestOverspendsIsInfeasible() {
    Result result = plan("total cost <= 9 per hour");

    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.errors()).singleElement().asString().contains("total cost <= 10 per hour");
  }

  @ParameterizedTest
  @CsvSource({"total responseTime <= 9s per hour", "total cost >= 9 per hour"})
  void onlyACeilingOnASumCanBeATotal(String constraint) {
    assertThat(plan(constraint).status()).isEqualTo(Status.INVALID);
  }
}
