package org.qosbind.internal.runtime.provider;

import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.qosbind.internal.model.annotation.RateLimit;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;

/**
 * Counts the calls to one roster's providers against their capacities. Thread-safe. Only {@link
 * #flush} uses the store, and it holds no lock meanwhile.
 */
public final class CapacityTracker {
  static final String NAME = "demand";

  /** For so long, what was read from the stored demand is used again. */
  private static final long FRESH_MILLIS = 100;

  private static final long SHORTEST_COUNT_MILLIS = 3000;
  private static final int COUNTS_PER_PERIOD = 4;
  private static final long QUIET_MILLIS = 60_000;

  private static final class Gauge {
    final CallWindow window = new CallWindow();
    long revision = -1;
    long readAt;
    double part;
    long others;
    long unstoredExcess;
    long quietUntil = Long.MIN_VALUE;
  }

  final SharedDocument<Demand> document;
  private final Runnable onNewRate;
  private final Map<String, Gauge> gauges = new HashMap<>();
  private String node = "";
  private double rate;
  private long unstoredCalls;
  private boolean tookBack;
  private long shortestPeriod = Long.MAX_VALUE;

  /** What was stored before a write that is under way, which the cell may or may not hold yet. */
  private Map<String, Long> storedExcess = Map.of();

  private boolean storing;
  private volatile boolean used;

  CapacityTracker(String scope, Runnable onNewRate) {
    this.onNewRate = onNewRate;
    Store.Address address = new Store.Address(scope, NAME);
    document =
        new SharedDocument<>(address, Demand.class, Demand.NONE, demand -> false, this::heard);
  }

  private synchronized void heard(Demand demand) {
    if (demand.pace().perSecond() != rate) {
      rate = demand.pace().perSecond();
      onNewRate.run();
    }
  }

  /** The calls per second of all processes and nodes; 0 until measured. */
  public synchronized double rate() {
    return rate;
  }

  public synchronized boolean hasRoom(String provider, RateLimit allowance, long now) {
    Gauge gauge = gauge(provider);
    if (gauge.revision != document.revision() || Math.abs(now - gauge.readAt) >= FRESH_MILLIS) {
      gauge.revision = document.revision();
      gauge.readAt = now;
      gauge.part = document.get().part(node, now);
      gauge.others = document.get().heldByOthers(node, provider, now);
    }
    return gauge.window.hasRoom(allowance, gauge.part, gauge.others, now);
  }

  private Gauge gauge(String provider) {
    return gauges.computeIfAbsent(provider, name -> new Gauge());
  }

  /** Notes a call to any of the roster's providers. */
  public synchronized void demanded(long shortestPeriodMillis) {
    if (!used) {
      node = UUID.randomUUID().toString();
      used = true;
    }
    shortestPeriod = shortestPeriodMillis;
    unstoredCalls++;
  }

  /** Notes a call to a provider with a capacity. Returns whether it is time to log an excess. */
  public synchronized boolean take(String provider, RateLimit allowance, long now) {
    boolean full = !hasRoom(provider, allowance, now);
    Gauge gauge = gauge(provider);
    gauge.window.add(allowance, now, 1);
    gauge.unstoredExcess += full ? 1 : 0;
    if (!full || now < gauge.quietUntil) {
      return false;
    }
    gauge.quietUntil = now + QUIET_MILLIS;
    return true;
  }

  /** Frees the room of a call that was chosen at that time, on any node, and never made. */
  public synchronized void takeBack(String provider, RateLimit allowance, long chosenAt) {
    demanded(Math.min(shortestPeriod, allowance.periodMillis()));
    unstoredCalls--;
    gauge(provider).window.add(allowance, chosenAt, -1);
    tookBack = true;
  }

  public synchronized long excess(String provider) {
    Gauge gauge = gauges.get(provider);
    return (storing ? storedExcess : document.get().excess()).getOrDefault(provider, 0L)
        + (gauge == null ? 0 : gauge.unstoredExcess);
  }

  /** Stores this node's calls. They are kept for the next time if that fails. */
  public void flush(Store store, long now) {
    if (!used || !hasNews()) {
      return;
    }
    Demand.News news = beginStoring(now);
    boolean written = false;
    try {
      document.update(store, demand -> demand.plus(node, news, now));
      written = true;
    } finally {
      endStoring(news, written);
    }
  }

  private synchronized boolean hasNews() {
    return unstoredCalls > 0 || tookBack;
  }

  private synchronized Demand.News beginStoring(long now) {
    storing = true;
    tookBack = false;
    storedExcess = document.get().excess();
    Map<String, Long> excess = new HashMap<>();
    Map<String, Map<Long, Long>> inUse = new HashMap<>();
    gauges.forEach(
        (provider, gauge) -> {
          excess.put(provider, gauge.unstoredExcess);
          inUse.put(provider, gauge.window.used(now));
        });
    excess.values().removeIf(calls -> calls == 0);
    inUse.values().removeIf(Map::isEmpty);
    long shortest = Math.max(SHORTEST_COUNT_MILLIS, shortestPeriod / COUNTS_PER_PERIOD);
    return new Demand.News(unstoredCalls, excess, inUse, shortest);
  }

  private synchronized void endStoring(Demand.News news, boolean written) {
    storing = false;
    tookBack |= !written;
    if (written) {
      unstoredCalls -= news.calls();
      news.excess().forEach((provider, calls) -> gauge(provider).unstoredExcess -= calls);
    }
  }
}
