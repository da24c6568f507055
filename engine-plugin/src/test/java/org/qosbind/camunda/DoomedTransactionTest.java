package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Step;

/**
 * Under Spring, a {@code @Transactional} bean that throws leaves a transaction that cannot commit.
 */
class DoomedTransactionTest extends CallFixture {
  private final AtomicBoolean broken = new AtomicBoolean();

  /** A bean with a transactional method. */
  public class Rules {
    public boolean allow() {
      return engine
          .transactions()
          .execute(
              status -> {
                if (broken.get()) {
                  throw new IllegalStateException("the rules are down");
                }
                return true;
              });
    }
  }

  @Override
  TestEngine.Builder configured(TestEngine.Builder builder) {
    return builder.underSpring();
  }

  @BeforeEach
  void beans() {
    broken.set(false);
    engine.configuration.getBeans().put("rules", new Rules());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTaskFailsOverOnlyIfItCanStillCommit(boolean transactional) {
    engine.delegate(
        "pay",
        execution -> {
          if (transactional) {
            engine.transactions().executeWithoutResult(status -> providers.execute(execution));
          } else {
            providers.execute(execution);
          }
        });
    providers.down.add("x-url");

    Throwable thrown =
        catchThrowable(
            () ->
                start(
                    model()
                        .then(
                            Providers.task("a", "camunda:delegateExpression='${pay}'")
                                .property("qos.failover", "true"))));

    assertThat(providers.called).hasSize(transactional ? 1 : 2);
    assertThat(Optional.ofNullable(thrown).map(Throwable::getMessage))
        .isEqualTo(transactional ? Optional.of("x-url is down") : Optional.empty());
  }

  @Test
  void aConditionThatDoomsTheTransactionStopsTheCallAndGivesTheCause() {
    broken.set(true);
    Step task =
        Providers.Way.DELEGATE_EXPRESSION.task("a").property("qos.when.x", "${rules.allow()}");

    assertThatThrownBy(() -> start(model().then(task).boundary(ERROR, service("handler"))))
        .hasRootCauseMessage("the rules are down");

    assertThat(providers.called).isEmpty();
    assertThat(engine.calls.all()).isEmpty();
  }

  @Test
  void soDoesAnInputOfTheNextAttempt() {
    providers.down.add("x-url");
    engine.delegate(
        "pay",
        execution -> {
          broken.set(true);
          providers.execute(execution);
        });
    Step task =
        Providers.task("a", "camunda:delegateExpression='${pay}'")
            .candidate("z", "z-url cost=3")
            .property("qos.failover", "true")
            .mapping(input("i", "${qosCandidate == 'y' and rules.allow()}"));

    assertThatThrownBy(() -> start(model().then(task))).hasMessage("x-url is down");

    assertThat(providers.called).containsExactly("x-url");
  }

  @Test
  void itUndoesNeitherAWorkersReportNorItsFetch() {
    start(model().then(Providers.task("a", EXTERNAL).property("qos.when.y", "${rules.allow()}")));
    broken.set(true);

    failAt("x-url");

    assertThat(externalTask().getRetries()).isEqualTo(5);
    assertThat(fetchAs("worker", "x-url")).hasSize(1);
    assertCounts(engine, "x", 1, 1);
  }
}
