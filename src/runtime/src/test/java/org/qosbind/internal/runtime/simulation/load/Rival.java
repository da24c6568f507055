package org.qosbind.internal.runtime.simulation.load;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.qosbind.internal.estimate.Verdict;

/**
 * A gateway's balancer: the fewest open calls, or the least peak latency times open calls plus one.
 * Both leave a provider out for 30 s after five failures in a row, and honour {@code Retry-After}.
 */
final class Rival implements Balancer {
  private static final double DECAY_MILLIS = 10_000;

  private final class Host {
    final String id;
    int open;
    int failures;
    long outUntil;
    double peak;
    long stamp;

    Host(String id) {
      this.id = id;
    }

    double load() {
      // One that was never heard of is tried, with one call at a time.
      double latency = peak == 0 && open > 0 ? Service.TIMEOUT_MILLIS : peak * weight();
      return byLatency ? latency * (open + 1) : open;
    }

    double weight() {
      return Math.exp((stamp - now.get()) / DECAY_MILLIS);
    }

    void ended(double millis, Verdict verdict) {
      open--;
      failures = verdict.equals(Verdict.FAILURE) ? failures + 1 : 0;
      outUntil =
          Math.max(outUntil, now.get() + (failures >= 5 ? 30_000 : verdict.retryAfterMillis()));
      if (!verdict.suggestsAnother() || millis > peak) {
        peak = millis > peak ? millis : peak * weight() + millis * (1 - weight());
        stamp = now.get();
      }
    }
  }

  private final List<Host> hosts = new ArrayList<>();
  private final AtomicLong now;
  private final Random random;
  private final boolean byLatency;

  Rival(Setup setup, AtomicLong now, long seed, boolean byLatency) {
    this.now = now;
    this.byLatency = byLatency;
    random = new Random(seed);
    setup.offers().forEach(offer -> hosts.add(new Host(offer.id())));
  }

  @Override
  public Attempt start() {
    return start(new ArrayList<>(hosts));
  }

  private Attempt start(List<Host> untried) {
    Collections.shuffle(untried, random);
    long startedAt = now.get();
    Host host =
        Collections.min(
            untried,
            Comparator.<Host, Boolean>comparing(each -> each.outUntil > startedAt)
                .thenComparingDouble(Host::load));
    untried.remove(host);
    host.open++;
    return new Attempt() {
      @Override
      public String candidate() {
        return host.id;
      }

      @Override
      public Attempt end(Verdict verdict) {
        host.ended(now.get() - startedAt, verdict);
        return verdict.suggestsAnother() && !untried.isEmpty() ? start(untried) : null;
      }
    };
  }
}
