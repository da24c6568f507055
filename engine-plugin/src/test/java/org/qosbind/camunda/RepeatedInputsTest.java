package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.output;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.internal.runtime.testkit.Step;

/** A second attempt gets the next endpoint, and the first attempt's idempotency key. */
class RepeatedInputsTest extends CallFixture {
  private final List<Map<String, Object>> seen = new ArrayList<>();

  /** Reads all variables at once. */
  public static class Bulk {
    public String key(DelegateExecution execution) {
      return execution.getVariables().size() + "-" + UUID.randomUUID();
    }

    public String url(DelegateExecution execution) {
      return execution.getVariables().get("qosCandidate") + "-url";
    }
  }

  /** Makes a key. */
  public static class Keys {
    public String next() {
      return UUID.randomUUID().toString();
    }
  }

  @BeforeEach
  void beans() {
    seen.clear();
    engine.configuration.getBeans().putAll(Map.of("bulk", new Bulk(), "keys", new Keys()));
    engine.delegate(
        "pay",
        execution -> {
          seen.add(execution.getVariablesLocal());
          providers.execute(execution);
        });
    providers.down.add("x-url");
  }

  private static String script(String language, String source) {
    return "<camunda:script scriptFormat='%s'>%s</camunda:script>".formatted(language, source);
  }

  static Stream<Arguments> keysAndUrls() {
    return Stream.of(
        Arguments.of(
            script("javascript", "'k' + Math.random()"), script("javascript", "qosEndpoint")),
        Arguments.of(
            script("javascript", "// not from qosEndpoint\nexecution.getId() + Math.random()"),
            script("javascript", "execution.getVariable('qos' + 'Endpoint')")),
        Arguments.of(
            script("groovy", "UUID.randomUUID().toString()"),
            script("groovy", "binding.getVariable('qos' + 'Endpoint')")),
        Arguments.of("${bulk.key(execution)}", "${bulk.url(execution)}"));
  }

  private void failOver(String inputs) {
    start(
        model()
            .then(
                Providers.task("a", "camunda:delegateExpression='${pay}'")
                    .property("qos.failover", "true")
                    .mapping(inputs)));
  }

  private void reroute(String inputs) {
    start(model().then(Providers.task("a", EXTERNAL).mapping(inputs)));
    LockedExternalTask first = fetchAs("worker", "x-url").get(0);
    seen.add(first.getVariables());
    engine.engine.getExternalTaskService().handleFailure(first.getId(), "worker", "down", 1, 0);
    seen.add(
        engine.runtime().getVariablesLocal(fetchAs("worker", "y-url").get(0).getExecutionId()));
  }

  private static void assertOneKeyAndTwoUrls(List<? extends Map<?, ?>> attempts) {
    assertThat(attempts.stream().<Object>map(each -> each.get("url")))
        .containsExactly("x-url", "y-url");
    assertThat(attempts.get(0).get("key")).isNotNull().isEqualTo(attempts.get(1).get("key"));
  }

  @ParameterizedTest
  @MethodSource("keysAndUrls")
  void inAFailover(String key, String url) {
    failOver(input("key", key) + input("url", url));

    assertOneKeyAndTwoUrls(seen);
  }

  @ParameterizedTest
  @MethodSource("keysAndUrls")
  void inAWorkersRetry(String key, String url) {
    reroute(input("key", key) + input("url", url));

    assertOneKeyAndTwoUrls(seen);
  }

  @Test
  void inOneMap() {
    failOver(
        input(
            "requests",
            "<camunda:list><camunda:map><camunda:entry key='url'>${qosEndpoint}</camunda:entry><camunda:entry key='key'>${keys.next()}</camunda:entry></camunda:map></camunda:list>"));

    assertOneKeyAndTwoUrls(
        seen.stream().map(each -> (Map<?, ?>) ((List<?>) each.get("requests")).get(0)).toList());
  }

  @Test
  void amongManyInputsThatReadTheChoice() {
    String many =
        IntStream.range(0, 60)
            .mapToObj(i -> input("aRatherLongName" + i, "${qosCandidate}"))
            .collect(Collectors.joining());
    reroute(many + input("key", "${keys.next()}") + input("url", "${qosEndpoint}"));

    assertOneKeyAndTwoUrls(seen);
  }

  @Test
  void inAConnectorsOwnInputs() {
    AtomicInteger counter = new AtomicInteger();
    engine.configuration.getBeans().put("counter", counter);
    Step task =
        Providers.task("a", "")
            .property("qos.failover", "true")
            .mapping(input("url", "${qosEndpoint}"))
            .extension(
                "<camunda:connector><camunda:inputOutput>"
                    + input("call", "${url}")
                    + input("key", "${counter.incrementAndGet()}")
                    + output("sent", "${key}")
                    + "</camunda:inputOutput><camunda:connectorId>echo</camunda:connectorId></camunda:connector>");
    String instance = start(model().then(task).then(waiting("w")));

    assertThat(providers.called).containsExactly("x-url", "y-url");
    assertThat(engine.runtime().getVariable(instance, "sent")).isEqualTo(1);
  }
}
