package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;

import feign.Request;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Every rule of contracts in one process, judged by the providers' own books. */
class AllRulesTest extends RuleFixture {
  private static final Map<String, Double> PRICES = Map.of("x", 1.0, "y", 2.0, "z", 9.0);

  private static Step reserving(String id) {
    return Step.service(id)
        .implementation("camunda:delegateExpression='${books}'")
        .candidate("x", "x cost=1 reputation=1 minShare=10%")
        .candidate("y", "y cost=2 reputation=3 capacity=40/s")
        .candidate("z", "z cost=9 reputation=4 maxShare=50% eligible=50%")
        .property("qos.when.z", IN_EU)
        .property("qos.group", "booking")
        .property("qos.failover", "true");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mean", "always", "95%"})
  void allHoldTogetherOnEightThreadsWithFailures(String scope) {
    Model model =
        process("all" + scope.length())
            .property("qos.weight.reputation", "1")
            .property("qos.arrivalRate", "1/min")
            .property("qos.constraint.each", scope + " cost <= 20")
            .property("qos.constraint.budget", "total cost <= 1000000 per month")
            .then(reserving("reserve"))
            .then(reserving("confirm"))
            .then(task("notify").property("qos.failover", "true"));
    definition = engine.deploy(model);
    AtomicInteger calls = new AtomicInteger();
    // A second failure of one request would leave only the dearest candidate.
    Set<String> failedOnce = ConcurrentHashMap.newKeySet();
    fails =
        request ->
            !request.task().equals("confirm")
                && calls.incrementAndGet() % 23 == 0
                && failedOnce.add(request.instance() + request.task());

    onEightThreads(300, i -> catchThrowable(() -> startIn(i % 2 == 0 ? "EU" : "US")));

    assertThat(served.stream().filter(r -> r.task().equals("notify"))).hasSizeGreaterThan(290);
    assertThat(received.size()).isGreaterThan(served.size());
    List<Request> grouped = served.stream().filter(r -> !r.task().equals("notify")).toList();
    assertThat(grouped.stream().filter(r -> r.provider().equals("z")))
        .isNotEmpty()
        .hasSizeLessThan(grouped.size() / 2 + 10)
        .allMatch(request -> request.region().equals("EU"));
    assertThat(
            grouped.stream()
                .collect(
                    Collectors.groupingBy(
                        Request::instance,
                        Collectors.mapping(Request::provider, Collectors.toSet())))
                .values())
        .allMatch(providers -> providers.size() == 1);
    if (scope.equals("always")) {
      assertThat(
              served.stream()
                  .collect(
                      Collectors.groupingBy(
                          Request::instance,
                          Collectors.summingDouble(r -> PRICES.get(r.provider()))))
                  .values())
          .allMatch(cost -> cost <= 20);
    }
    double billed = received.stream().mapToDouble(request -> PRICES.get(request.provider())).sum();
    // A change is stored only after the calls before it, so this waits for the count.
    engine.qosBind().resetQos(definition, "notify", "x");
    assertThat(engine.qosBind().budgets(definition).get(0).spent()).isCloseTo(billed, within(1e-6));
  }
}
