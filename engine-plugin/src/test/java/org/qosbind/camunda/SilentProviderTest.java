package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;

/** A provider stops answering, while the engine has 16 threads and 20 instances start a second. */
class SilentProviderTest extends OutcomeFixture {
  private static final int THREADS = 16;

  private record Open(String endpoint, long due, CountDownLatch answer, Future<?> instance) {}

  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private final BlockingQueue<String> arrived = new LinkedBlockingQueue<>();
  private final List<Open> open = new ArrayList<>();
  private volatile CountDownLatch nextAnswer;

  @Override
  TestEngine.Builder configured(TestEngine.Builder builder) {
    return super.configured(builder).configure(c -> c.setJdbcMaxActiveConnections(2 * THREADS));
  }

  @Test
  void nearlyAllInstancesStillEnd() throws Exception {
    engine.delegate(
        "scripted",
        execution -> {
          CountDownLatch answer = nextAnswer;
          arrived.add((String) execution.getVariable("qosEndpoint"));
          answer.await();
        });
    definition = engine.deploy(model().then(Providers.task("a", SCRIPTED)));
    try {
      run(200, "");

      assertThat(run(430, "x-url")).isGreaterThan(430 * 95 / 100);
      assertThat(open.stream().filter(call -> call.endpoint().equals("x-url")).count())
          .isBetween(1L, THREADS - 2L);
      assertThat(state(engine, "a", "x").ejected()).isTrue();
    } finally {
      open.forEach(call -> call.answer().countDown());
      threads.shutdown();
      assertThat(threads.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
    }
  }

  /** Each call takes 100 ms. Returns how many instances ended; one without a thread does not. */
  private int run(int instances, String silent) throws Exception {
    int ended = 0;
    for (int i = 0; i < instances; i++) {
      if (open.size() < THREADS) {
        nextAnswer = new CountDownLatch(1);
        Future<?> instance = threads.submit(() -> engine.start(definition));
        String endpoint = Objects.requireNonNull(arrived.poll(1, TimeUnit.MINUTES));
        open.add(new Open(endpoint, providers.millis() + 100, nextAnswer, instance));
      }
      providers.pass(50);
      for (Open call : List.copyOf(open)) {
        if (call.due() <= providers.millis() && !call.endpoint().equals(silent)) {
          call.answer().countDown();
          call.instance().get();
          open.remove(call);
          ended++;
        }
      }
      if (i % 10 == 9) {
        engine.round();
      }
    }
    return ended;
  }
}
