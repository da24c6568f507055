package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.output;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;
import org.springframework.http.HttpStatus;
import org.springframework.web.client.HttpClientErrorException;

/** Providers that fail as real ones do, judged by the calls that they get. */
class ProviderFaultsTest extends OutcomeFixture {

  /** Half each: "x" is cheap and slow, and "y" dear and fast. */
  private Model halves(String x, String y, UnaryOperator<Step> change) {
    return model()
        .property("qos.constraint.speed", "mean responseTime <= 100")
        .then(
            change.apply(
                Step.service("a")
                    .candidate("x", x + " cost=1 responseTime=150")
                    .candidate("y", y + " cost=10 responseTime=50")));
  }

  /** Starts instances at 20 a second, and returns how many of them threw. */
  private int run(int instances) {
    int threw = 0;
    for (int i = 0; i < instances; i++) {
      long next = providers.millis() + 50;
      threw += catchThrowable(() -> engine.start(definition)) == null ? 0 : 1;
      providers.pass(Math.max(0, next - providers.millis()));
      if (i % 10 == 9) {
        engine.round();
      }
    }
    return threw;
  }

  private List<String> warnings() {
    return engine.qosBind().policy(definition).orElseThrow().warnings();
  }

  @Test
  void aProviderWhoseOutageIsWrappedInABusinessErrorIsEjected() {
    script(
        endpoint -> {
          if (endpoint.equals("x-url")) {
            throw unreachable();
          }
          providers.pass(50);
        });
    Model model = halves("x-url", "y-url", task -> task.implementation(SCRIPTED));
    definition = engine.deploy(model.boundary(ERROR, waiting("caught")));

    assertThat(run(200)).isZero();

    assertThat(callsTo("x")).isBetween(1, 10);
    assertThat(instances()).isEqualTo(callsTo("x"));
    assertThat(state(engine, "a", "x").ejected()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"false,", "true,", "false,60"})
  void aProviderThatAnswers503ToTheHttpConnectorLosesItsCalls(boolean failover, String retryAfter)
      throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String name = exchange.getRequestURI().getPath().substring(1);
          providers.called.add(name);
          providers.pass(name.equals("x-url") ? 1 : 50);
          if (retryAfter != null) {
            exchange.getResponseHeaders().add("Retry-After", retryAfter);
          }
          exchange.sendResponseHeaders(name.equals("x-url") ? 503 : 200, -1);
          exchange.close();
        });
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort();
      String connector =
          "<camunda:connector><camunda:inputOutput>%s%s%s</camunda:inputOutput><camunda:connectorId>http-connector</camunda:connectorId></camunda:connector>"
              .formatted(
                  input("url", "${qosEndpoint}"),
                  input("method", "GET"),
                  output("status", "${statusCode}"));
      Model model =
          halves(
              url + "/x-url",
              url + "/y-url",
              task ->
                  task.implementation("")
                      .extension(connector)
                      .property("qos.failover", "" + failover));
      definition = engine.deploy(model.then(waiting("wait")));
      assertThat(run(100)).isZero();
    } finally {
      server.stop(0);
    }

    assertThat(callsTo("x")).isBetween(1, retryAfter == null ? 8 : 1);
    assertThat(state(engine, "a", "x").ejected()).isEqualTo(retryAfter == null);
    assertThat(
            engine
                .runtime()
                .createProcessInstanceQuery()
                .variableValueEquals("status", 503)
                .count())
        .isEqualTo(failover ? 0 : callsTo("x"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void requestsThatEveryProviderRefusesEjectNobody(boolean withStatus) {
    script(
        endpoint -> {
          throw withStatus
              ? new HttpClientErrorException(HttpStatus.BAD_REQUEST)
              : new IllegalArgumentException("malformed");
        });
    definition =
        engine.deploy(model().then(Providers.task("a", SCRIPTED).property("qos.failover", "true")));

    assertThat(run(5)).isEqualTo(5);

    assertThat(List.of(callsTo("x"), callsTo("y"))).containsOnly(5);
    assertThat(engine.qosBind().candidates(definition, "a")).noneMatch(CandidateState::ejected);
    script(endpoint -> {});
    assertThat(run(20)).isZero();
    assertThat(callsTo("x")).isGreaterThan(22);
  }

  @Test
  void aProviderThatAnswers429IsUsedUpToItsLimit() {
    Map<Long, Integer> bySecond = new HashMap<>();
    script(
        endpoint -> {
          if (endpoint.equals("x-url")
              && bySecond.merge(providers.millis() / 1000, 1, Integer::sum) > 15) {
            throw new HttpClientErrorException(HttpStatus.TOO_MANY_REQUESTS);
          }
        });
    definition = engine.deploy(model().then(Providers.task("a", SCRIPTED)));

    int refused = run(2400);

    assertThat(refused).isBetween(1, 2400 / 20);
    assertThat(callsTo("x") - refused).isGreaterThan(1800 * 85 / 100);
  }

  @Test
  void aWarningSaysWhatToSetForFailuresThatNothingRepeats() {
    script(
        endpoint -> {
          if (endpoint.equals("x-url") && Set.of(2, 5, 9).contains(callsTo("x") % 10)) {
            throw new IllegalStateException("down");
          }
        });
    definition = engine.deploy(model().then(Providers.task("a", SCRIPTED)));

    assertThat(run(300)).isGreaterThan(30);

    assertThat(warnings())
        .anySatisfy(text -> assertThat(text).contains("'x' fails", "qos.failover", "availability"));
  }

  @Test
  void aWarningNamesTheCandidateWithFarMoreBusinessErrors() {
    script(
        endpoint -> {
          boolean cheap = endpoint.equals("x-url");
          if (cheap ? callsTo("x") % 2 == 0 : callsTo("y") % 50 == 0) {
            throw new BpmnError("declined");
          }
          providers.pass(cheap ? 150 : 50);
        });
    definition = engine.deploy(halves("x-url", "y-url", task -> task.implementation(SCRIPTED)));

    run(300);

    assertThat(warnings().stream().filter(text -> text.contains("business error")))
        .singleElement()
        .asString()
        .contains("'x'", "qos.failsOn");
    // The errors take no time, and must not make it look fast.
    assertThat(callsTo("x")).isBetween(130, 170);
  }
}
