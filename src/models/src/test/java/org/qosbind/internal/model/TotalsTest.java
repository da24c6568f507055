package org.qosbind.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.List;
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

  private static String order(String id, String rate, double price, String constraint) {
    return new OrderModel()
        .goal("qos.weight.responseTime", "1")
        .goal("qos.arrivalRate", rate)
        .goal("qos.constraint.budget", constraint)
        .with("again", "qos.probability", "0")
        .candidate("fast", "f responseTime=50ms cost=" + 3 * price)
        .candidate("cheap", "c responseTime=150ms cost=" + price)
        .xml()
        .replace("\"order\"", "\"" + id + "\"");
  }

  private static List<Result> planBoth(String first, String second) {
    return Models.create()
        .file("a.bpmn", order("small", "10/h", 1, first).getBytes(StandardCharsets.UTF_8))
        .file("b.bpmn", order("large", "3/h", 10, second).getBytes(StandardCharsets.UTF_8))
        .read()
        .stream()
        .map(model -> model.plan())
        .toList();
  }

  @Test
  void filesShareTheLeastLimitOfANamedBudget() {
    List<Result> both = planBoth("total cost <= 60 per hour in all", "total cost <= 99/h IN All");

    assertThat(both)
        .hasSize(2)
        .allSatisfy(
            result -> {
              assertThat(result.shares().get("notify").get("fast")).isCloseTo(0.25, within(1e-6));
              assertThat(result.warnings())
                  .anyMatch(w -> w.contains("99 in 'large', 60 in 'small'"));
            });
  }

  @ParameterizedTest
  @CsvSource({"39, all, INFEASIBLE", "39, other, SOLVED", "40, all, SOLVED", "500, all, SOLVED"})
  void aNamedBudgetMustCarryAllThatNameIt(int limit, String name, Status status) {
    String total = "total cost <= " + limit + " per hour in ";

    assertThat(planBoth(total + "all", total + name))
        .extracting(Result::status)
        .containsExactly(status, status);
  }

  @ParameterizedTest
  @CsvSource({
    "mean cost <= 2 in all, only the scope",
    "total cost <= 9 per hour in, one word",
    "total cost <= 9 in all per hour, period",
    "total cost <= 9 per hour in a b, one word"
  })
  void aMisplacedNameIsAnError(String constraint, String cause) {
    assertThat(plan(constraint).errors()).singleElement().asString().contains(cause);
  }
}
