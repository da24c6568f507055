package org.qosbind.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.model.annotation.RateLimit;

/** The ways in which people write times, rates, money and constraints. */
class SpellingsTest {
  private static OrderModel model() {
    return new OrderModel()
        .with("again", "qos.probability", "10%")
        .with("again", "qos.loopCount", "2")
        .goal("qos.arrivalRate", "1/h");
  }

  private static ProcessModel candidates(String first, String second) {
    return model().candidate("a", first).candidate("b", second).read();
  }

  private static ProcessModel constrained(String constraint) {
    return model()
        .candidate("a", "x cost=2 responseTime=50 availability=0.99 throughput=80")
        .goal("qos.constraint.c", constraint)
        .read();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          responseTime | PT2S           | 2000
          responseTime | pt1m30,5s      | 90500
          responseTime | P1DT1H         | 90000000
          responseTime | 1 min 30 s     | 90000
          responseTime | 1h30m          | 5400000
          responseTime | 0:01:30        | 90000
          responseTime | 2 days         | 172800000
          responseTime | 250µs          | 0.25
          responseTime | 1e3ms          | 1000
          cost         | 0,02 €         | 0.02
          cost         | $0.02          | 0.02
          cost         | CHF 1'200.50   | 1200.5
          cost         | 0.02usd        | 0.02
          cost         | 5,- €          | 5
          cost         | £0.02 per call | 0.02
          cost         | 3 zł/request   | 3
          cost         | 0.02 per call  | 0.02
          throughput   | 60 req/s       | 60
          """)
  void aValueIsRead(String attribute, String text, double value) {
    ProcessModel process = model().candidate("a", "x " + attribute + "=" + text).read();

    assertThat(process.errors()).isEmpty();
    assertThat(process.problem().tasks().get(0).candidates().get(0).qos().get(attribute))
        .isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "responseTime=P1M",
        "responseTime=PT",
        "responseTime=1:30",
        "responseTime=5€",
        "cost=2 ct",
        "cost=2¢",
        "cost=$2€",
        "cost=$1,200",
        "cost=-$1",
        "capacity=500/m",
        "capacity=5 MB/s",
        "capacity=5/0s",
        "capacity=0 rps"
      })
  void aValueThatCouldBeMisreadIsRefused(String pair) {
    assertThat(model().candidate("a", "x " + pair).read().errors()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "60 req/s, 60, 1",
    "60 Requests per Second, 60, 1",
    "60rps, 60, 1",
    "60 RPM, 60, 60",
    "100 calls / 15 min, 100, 900",
    "10k a day, 10000, 86400",
    "7 weekly, 7, 604800",
    "500/month, 500, 2678400"
  })
  void aRateKeepsItsPeriod(String text, double calls, long seconds) {
    ProcessModel process =
        new OrderModel().goal("qos.arrivalRate", text).candidate("a", "x capacity=" + text).read();

    assertThat(process.capacities().of("notify"))
        .containsEntry("a", new RateLimit(calls, seconds * 1000));
    assertThat(process.arrivalRate().orElseThrow()).isCloseTo(calls / seconds, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mean responseTime < 100ms           | mean responseTime <= 100
          avg availability>90%                | mean availability >= 0.9
          mean responseTime <= PT2S           | mean responseTime <= 2000
          p95 responseTime <= 100             | 95% responseTime <= 100
          P99,9 responseTime <= 100           | 99.9% responseTime <= 100
          p999(responseTime) <= 100           | 99.9% responseTime <= 100
          90th percentile responseTime <= 100 | 90% responseTime <= 100
          median responseTime <= 100          | 50% responseTime <= 100
          total cost <= 500/month             | total cost <= 500 per month
          total cost < €500 a day             | total cost <= 500 per day
          total cost <= 5 EUR / h             | total cost <= 5 per hour
          total cost <= 500 monthly           | total cost <= 500 per month
          """)
  void aConstraintIsReadAsItsPlainForm(String written, String plain) {
    ProcessModel process = constrained(written);

    assertThat(process.errors()).isEmpty();
    assertThat(process.goals()).isEqualTo(constrained(plain).goals());
    assertThat(process.warnings()).isEqualTo(constrained(plain).warnings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          always responseTime < 100     | exactly at the bound
          p95 availability >= 90%       | 95% of the instances
          total cost <= 1.000 per month | write 1000
          total cost <= $2.500/day      | write 2500
          mean responseTime <= 1.500    | write 1500
          """)
  void aConstraintThatMayMeanSomethingElseGetsAWarning(String written, String warning) {
    assertThat(constrained(written).warnings()).anyMatch(w -> w.message().contains(warning));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x responseTime=1.200    | y responseTime=850   | write 1200
          x responseTime=1.200ms  | y responseTime=2.500 | write 1200
          x cost=1.200 €          | y cost=950           | write 1200
          x cost=1.200            | y cost=0,5           | write 1200
          x capacity=1.000/h      | y                    | write 1000
          x, cost=1, reputation=2 | y cost=1 reputation=1| ends in a comma
          x; responseTime=5ms; cost=1 | y cost=1         | ends in ';'
          <x>                     | y                    | ends in '>'
          x,responseTime=5        | y                    | part of the endpoint
          """)
  void aCandidateThatMayMeanSomethingElseGetsAWarning(String first, String second, String warning) {
    ProcessModel process = candidates(first, second);

    assertThat(process.errors()).isEmpty();
    assertThat(process.warnings())
        .filteredOn(w -> w.property().equals("qos.candidate.a"))
        .singleElement()
        .asString()
        .contains(warning);
  }

  @ParameterizedTest
  @CsvSource({
    "x cost=1.250, y cost=0.750",
    "x cost=1.250, y cost=2.125",
    "x cost=1.250, y cost=3",
    "x cost=1.250, y cost=45.50",
    "x responseTime=1.200s, y responseTime=850",
    "x availability=99.900%, y availability=1.000",
    "x?a=1&cost=2, y"
  })
  void aPlainCandidateGetsNoWarning(String first, String second) {
    assertThat(candidates(first, second).warnings()).isEqualTo(candidates("x", "y").warnings());
  }

  @Test
  void twoCurrenciesAreAnErrorWhereverTheyStand() {
    assertThat(candidates("x cost=1€", "y cost=EUR 2").errors()).isEmpty();
    assertThat(candidates("x cost=1€", "y cost=$2").errors())
        .singleElement()
        .asString()
        .contains("qos.candidate.b", "'USD' here", "'EUR' at", "qos.candidate.a");
    assertThat(
            model()
                .candidate("a", "x cost=1€")
                .with("check", "qos.fixed", "cost=£1")
                .read()
                .errors())
        .hasSize(1);
    assertThat(
            model()
                .candidate("a", "x cost=1€")
                .goal("qos.constraint.c", "mean cost <= 9 CHF")
                .read()
                .errors())
        .hasSize(1);
    assertThat(candidates("x throughput=1/s", "y throughput=9/min").errors()).hasSize(1);
  }
}
