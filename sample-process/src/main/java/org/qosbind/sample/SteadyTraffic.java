package org.qosbind.sample;

import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Orders that arrive at a fixed rate, until it is closed. */
final class SteadyTraffic implements AutoCloseable {
  /** The orders that ended, and the summed times of those that did not fail. */
  record Tally(int orders, int failed, double millis) {
    double meanMillis() {
      return millis / (orders - failed);
    }
  }

  private final ScheduledExecutorService arrivals = Executors.newSingleThreadScheduledExecutor();
  private final ExecutorService customers = Executors.newCachedThreadPool();
  private final Semaphore seats;
  private final AtomicInteger placed = new AtomicInteger();
  private Tally tally = new Tally(0, 0, 0);

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until its executor is shut down.
  SteadyTraffic(Shop shop, String definitionId, int perSecond) {
    seats = new Semaphore(shop.customers());
    Runnable arrive =
        () -> {
          if (seats.tryAcquire()) {
            customers.execute(() -> place(shop, definitionId));
          }
        };
    arrivals.scheduleAtFixedRate(arrive, 0, 1_000_000 / perSecond, TimeUnit.MICROSECONDS);
  }

  private void place(Shop shop, String definitionId) {
    try {
      Map<String, Object> variables = OrderModel.variables(placed.getAndIncrement());
      add(0, Time.REAL.millisOf(() -> shop.order(definitionId, variables)));
    } catch (RuntimeException e) {
      add(1, 0);
    } finally {
      seats.release();
    }
  }

  private synchronized void add(int failed, double millis) {
    tally = new Tally(tally.orders() + 1, tally.failed() + failed, tally.millis() + millis);
    notifyAll();
  }

  /** Waits until the tally has this many orders. */
  synchronized void await(int orders) throws InterruptedException {
    while (tally.orders() < orders) {
      wait();
    }
  }

  /** The tally since the last one. */
  synchronized Tally take() {
    Tally taken = tally;
    tally = new Tally(0, 0, 0);
    return taken;
  }

  /** Lets the orders under way end. */
  @Override
  public void close() {
    try {
      arrivals.shutdown();
      arrivals.awaitTermination(1, TimeUnit.MINUTES);
      customers.shutdown();
      customers.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
