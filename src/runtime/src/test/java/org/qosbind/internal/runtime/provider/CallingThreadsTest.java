package org.qosbind.internal.runtime.provider;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CallingThreadsTest {
  @Test
  void aThreadThatNeverReturnsStillCounts() {
    CallingThreads threads = new CallingThreads();
    long hour = 3_600_000;
    CompletableFuture.runAsync(threads::enter, work -> new Thread(work).start()).join();
    CompletableFuture.runAsync(
            () -> threads.leave(threads.enter(), hour), work -> new Thread(work).start())
        .join();
    threads.leave(threads.enter(), hour);

    assertThat(threads.wouldHold(1, 1, hour)).isFalse();
    assertThat(threads.wouldHold(2, 1, hour)).isTrue();
  }
}
