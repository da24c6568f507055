package org.qosbind.internal.runtime.simulation.load;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.qosbind.internal.estimate.Verdict;

/** One set-up with one balancer, event by event. All figures are the simulation's own. */
final class Run {
  /** The plugin takes a time of 0 for none. */
  static final long EPOCH = 1_700_000_000_000L;

  private static final int TICK_MILLIS = 500;

  /** With rare traffic, rounds in which nothing can change are left out. */
  private static final int TICKS_AFTER_AN_EVENT = 8;

  /** A call as its provider saw it. */
  record Served(double at, String candidate, Service.Reply reply) {}

  /**
   * What the requests came to.
   *
   * @param mean from a request's arrival to its end; one that fails counts as the time-out
   */
  record Result(double mean, double p99, double cost, int failed, List<Served> calls) {
    long count(
        String candidate, double fromSecond, double toSecond, Predicate<Service.Reply> which) {
      return calls.stream()
          .filter(
              call ->
                  call.candidate.equals(candidate)
                      && call.at >= 1000 * fromSecond
                      && call.at < 1000 * toSecond
                      && which.test(call.reply))
          .count();
    }

    long answers(String candidate, double fromSecond, double toSecond) {
      return count(
          candidate, fromSecond, toSecond, reply -> reply.verdict().equals(Verdict.ANSWER));
    }
  }

  private record Event(double at, long order, Runnable action) {}

  final Balancer balancer;
  private final Setup setup;
  private final AtomicLong clock = new AtomicLong(EPOCH);
  private final Queue<Event> events =
      new PriorityQueue<>(Comparator.comparingDouble(Event::at).thenComparingLong(Event::order));
  private final Map<String, Function<Double, Service.Reply>> services = new HashMap<>();
  private final Map<String, Double> prices = new HashMap<>();
  private final Queue<Double> waiting = new ArrayDeque<>();
  private final List<Served> calls = new ArrayList<>();
  private final DoubleStream.Builder times = DoubleStream.builder();
  private double now;
  private long order;
  private int busy;

  /** The threads of a limited pool are real, since the plugin counts them. One runs at a time. */
  private final Queue<ExecutorService> idle = new ArrayDeque<>();

  private int failed;
  private double cost;

  Run(Setup setup, Balancer.Kind kind, long seed) {
    this.setup = setup;
    balancer = kind.create(setup, clock, seed);
    SplittableRandom random = new SplittableRandom(seed);
    for (Setup.Offer offer : setup.offers()) {
      Service service = offer.service().get();
      SplittableRandom own = random.split();
      services.put(offer.id(), at -> service.call(at, own));
      prices.put(offer.id(), offer.cost());
    }
    for (double at : setup.arrivals().apply(random)) {
      schedule(
          at,
          () -> {
            waiting.add(at);
            dispatch();
          });
    }
  }

  Result finish() {
    double tick = 0;
    while (!events.isEmpty()) {
      Event event = events.remove();
      for (int ticks = 0; tick <= event.at; ticks++) {
        advance(tick);
        balancer.tick();
        tick =
            Math.max(
                tick + TICK_MILLIS,
                ticks < TICKS_AFTER_AN_EVENT || busy > 0
                    ? 0
                    : Math.floor(event.at / TICK_MILLIS) * TICK_MILLIS);
      }
      advance(event.at);
      event.action.run();
    }
    idle.forEach(ExecutorService::shutdown);
    double[] sorted = times.build().sorted().toArray();
    return new Result(
        Arrays.stream(sorted).average().orElseThrow(),
        sorted[(int) (0.99 * sorted.length)],
        cost / sorted.length,
        failed,
        calls);
  }

  private void advance(double to) {
    now = to;
    clock.set(EPOCH + (long) to);
  }

  private void schedule(double at, Runnable action) {
    events.add(new Event(at, order++, action));
  }

  private void dispatch() {
    while (busy < setup.threads() && !waiting.isEmpty()) {
      busy++;
      ExecutorService thread = setup.threads() == Integer.MAX_VALUE ? null : idleThread();
      call(on(thread, balancer::start), waiting.remove(), thread);
    }
  }

  private ExecutorService idleThread() {
    return idle.size() + busy <= setup.threads()
        ? Executors.newSingleThreadExecutor()
        : idle.remove();
  }

  private static <T> T on(ExecutorService thread, Supplier<T> step) {
    return thread == null ? step.get() : CompletableFuture.supplyAsync(step, thread).join();
  }

  private void call(Balancer.Attempt attempt, double arrival, ExecutorService thread) {
    Service.Reply reply = services.get(attempt.candidate()).apply(now);
    calls.add(new Served(now, attempt.candidate(), reply));
    schedule(
        now + reply.millis(),
        () -> {
          Balancer.Attempt next = on(thread, () -> attempt.end(reply.verdict()));
          if (next != null) {
            call(next, arrival, thread);
            return;
          }
          boolean answered = !reply.verdict().suggestsAnother();
          failed += answered ? 0 : 1;
          cost += answered ? prices.get(attempt.candidate()) : 0;
          times.add(answered ? now - arrival : Math.max(now - arrival, Service.TIMEOUT_MILLIS));
          busy--;
          if (thread != null) {
            idle.add(thread);
          }
          dispatch();
        });
  }
}
