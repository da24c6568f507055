package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.TestNode;
import org.qosbind.internal.runtime.testkit.WatchedStore;

/** Two operators on two nodes, each about to drain one of a task's two candidates. */
class SteeringTest {
  private static final Model MODEL = process("p").then(fastOrCheap("a"));

  private final AtomicLong now = new AtomicLong(1_000_000);
  private final WatchedStore store = new WatchedStore();
  private final TestNode one = new TestNode(store, now, CatalogSource.NONE);
  private final TestNode two = new TestNode(store, now, CatalogSource.NONE);

  private static Runnable drain(TestNode node, String candidate) {
    Steering steering = new Steering(node.load(MODEL, 1), "a", candidate);
    Steering.Change change = steering.drain(true);
    return () -> steering.apply(change, node.runtime, "");
  }

  private List<String> drained() {
    return new TestNode(store, now, CatalogSource.NONE)
        .load(MODEL, 1).candidates("a").stream()
            .filter(CandidateSnapshot::drained)
            .map(CandidateSnapshot::id)
            .toList();
  }

  @Test
  void theLaterDrainIsRefusedThoughItsNodeHasNotHeardOfTheFirst() {
    Runnable first = drain(one, "fast");
    Runnable second = drain(two, "cheap");

    first.run();

    assertThatThrownBy(second::run)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("last candidate");
    assertThat(drained()).containsExactly("fast");
  }

  /** A drain takes three writes: its claim, the provider's document, and the claim's release. */
  @ParameterizedTest
  @CsvSource({"1, cheap", "2, fast", "3, fast"})
  void ofTwoDrainsThatOverlapExactlyOneIsRefused(int beforeWrite, String winner) {
    Runnable first = drain(one, "fast");
    Runnable second = drain(two, "cheap");
    one.runtime.sync.round();
    two.runtime.sync.round();
    List<Throwable> outcomes = new ArrayList<>();
    AtomicInteger writes = new AtomicInteger();
    store.beforeWrite =
        document -> {
          if (writes.incrementAndGet() == beforeWrite) {
            outcomes.add(catchThrowable(second::run));
          }
        };

    Throwable outcome = catchThrowable(first::run);

    outcomes.add(outcome);
    assertThat(outcomes)
        .hasSize(2)
        .filteredOn(Objects::nonNull)
        .singleElement()
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(drained()).containsExactly(winner);
  }

  @Test
  void theClaimOfANodeThatCrashedExpires() {
    Runnable first = drain(one, "fast");
    one.runtime.sync.round();
    AtomicInteger writes = new AtomicInteger();
    store.failWrites(document -> writes.incrementAndGet() > 1);
    assertThatThrownBy(first::run).hasMessageContaining("could not be stored");
    store.failWrites(document -> false);
    assertThatThrownBy(drain(two, "cheap")::run).hasMessageContaining("last candidate");

    now.addAndGet(61_000);
    drain(two, "cheap").run();

    assertThat(drained()).containsExactly("cheap");
  }
}
