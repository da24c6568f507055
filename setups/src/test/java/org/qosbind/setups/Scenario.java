package org.qosbind.setups;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.qosbind.setups.Driver.Fetched;

/**
 * What holds on every set-up. A subclass starts an engine with {@link Models#SCENARIO} and a {@link
 * Shop}. It runs no job executor, and the plugin measures nothing, since calls take no time here.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class Scenario {
  abstract Driver engine();

  List<String> startFour(String process) {
    return Stream.generate(() -> engine().start(process, "EU")).limit(4).toList();
  }

  @Test
  void callsFollowThePolicy() {
    assertThat(startFour("mix"))
        .flatMap(engine()::calls)
        .containsExactlyInAnyOrder("fast", "fast", "fast", "cheap");
  }

  @Test
  void aConditionKeepsAProviderToItsInstances() {
    assertThat(engine().calls(engine().start("when", "EU"))).containsExactly("local");
    assertThat(engine().calls(engine().start("when", "US"))).containsExactly("global");
  }

  @Test
  void aFailedCallFailsOverWithTheSameKey() {
    List<String> calls = engine().calls(engine().start("failover", "EU"));

    String key = calls.get(0).substring(calls.get(0).indexOf('?'));
    assertThat(calls).containsExactly("down/send" + key, "up/send" + key);
  }

  @Test
  void aJobRetryGetsAnotherCandidate() {
    String instance = engine().start("retry", "EU");

    assertThatThrownBy(() -> engine().runJob(instance)).hasMessageContaining("provider is down");
    engine().runJob(instance);

    assertThat(engine().calls(instance)).containsExactly("down", "up");
  }

  @Test
  void aGroupStaysWithOneProvider() {
    assertThatEachStaysWithItsProvider(startFour("group"));
  }

  void assertThatEachStaysWithItsProvider(List<String> instances) {
    instances.forEach(engine()::runJob);

    assertThat(instances)
        .map(instance -> String.join(" ", engine().calls(instance)))
        .containsExactlyInAnyOrder("a1 a2", "a1 a2", "b1 b2", "b1 b2");
  }

  /** On a shared engine, the worker's request comes from outside the bean's application. */
  @Test
  void aFailedExternalTaskIsReroutedWithTheApplicationsBeanAndKeepsItsRetries() {
    String instance = engine().start("reroute", "EU");
    List<Fetched> first = engine().fetch("reroute-a");
    assertThat(first).hasSize(1);
    String id = first.get(0).id();
    assertThat(first).containsExactly(new Fetched(id, 1, null, "reroute-a/send"));

    engine().fail(id, 5);

    assertThat(engine().fetch("reroute-a")).isEmpty();
    assertThat(engine().fetch("reroute-b"))
        .containsExactly(new Fetched(id, 7, 5, "reroute-b/send"));
    engine().complete(id);
    assertThat(engine().hasExternalTask(instance)).isFalse();
  }
}
