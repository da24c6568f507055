package org.qosbind.internal.runtime.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.qosbind.internal.model.annotation.RateLimit;
import org.qosbind.internal.runtime.store.Counts;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;

/**
 * Counts the calls to one pool's providers against their capacities. Thread-safe. Hold its lock to
 * check for room and take it in one step; it is never held while the store is used.
 */
public final class CapacityTracker {
  /** The key that counts all calls. The other keys are providers, and count their excess. */
  private static final String ALL_CALLS = "";

  /** For so long, what was read from the stored demand is used again. */
  private static final long FRESH_MILLIS = 100;

  private static final long SHORTEST_COUNT_MILLIS = 3000;
  private static final int COUNTS_PER_PERIOD = 4;

  /** This node's calls to one provider, and what it last read of the other nodes' calls. */
  private static final class Usage {
    final CallWindow window = new CallWindow();
    long revision = -1;
    long readAt;
    double part;
    long others;
  }

  private final WriteBehind<Demand, Counts<String>> demand;
  private final Runnable onNewRate;
  private volatile double rate;

  @GuardedBy("this")
  private final Map<String, Usage> usages = new HashMap<>();

  /** Tells this tracker's calls from those of other nodes and runs; empty before the first. */
  private volatile String node = "";

  @GuardedBy("this")
  private long shortestPeriod = Long.MAX_VALUE;

  CapacityTracker(String scope, Runnable onNewRate) {
    this.onNewRate = onNewRate;
    Store.Address address = new Store.Address(scope, "demand");
    var document =
        new SharedDocument<>(address, Demand.class, Demand.NONE, any -> false, this::onNewDemand);
    demand = new WriteBehind<>(document, Counts::new);
  }

  SharedDocument<Demand> document() {
    return demand.document;
  }

  private void onNewDemand(Demand stored) {
    if (stored.pace().perSecond() != rate) {
      rate = stored.pace().perSecond();
      onNewRate.run();
    }
  }

  /** The calls per second of all processes and nodes; 0 until measured. */
  public double rate() {
    return rate;
  }

  /** This node's part of the calls. Takes no lock, since a pick may ask from within a selector. */
  double part(long now) {
    return document().get().part(node, now);
  }

  public synchronized boolean hasRoom(String provider, RateLimit limit, long now) {
    Usage usage = usage(provider);
    if (usage.revision != document().revision() || Math.abs(now - usage.readAt) >= FRESH_MILLIS) {
      usage.revision = document().revision();
      usage.readAt = now;
      usage.part = document().get().part(node, now);
      usage.others = document().get().heldByOthers(node, provider, now);
    }
    return usage.window.hasRoom(limit, usage.part, usage.others, now);
  }

  @GuardedBy("this")
  private Usage usage(String provider) {
    return usages.computeIfAbsent(provider, name -> new Usage());
  }

  /** Notes calls to any of the pool's providers. Even 0 calls lead to a write. */
  public synchronized void demanded(int calls, long shortestPeriodMillis) {
    node = node.isEmpty() ? UUID.randomUUID().toString() : node;
    shortestPeriod = shortestPeriodMillis;
    demand.add(counts -> counts.add(ALL_CALLS, calls));
  }

  /** Notes a call to a provider with a capacity. Returns whether there was room for it. */
  public synchronized boolean take(String provider, RateLimit limit, long now) {
    boolean room = hasRoom(provider, limit, now);
    usage(provider).window.add(limit, now, 1);
    if (!room) {
      demand.add(counts -> counts.add(provider, 1));
    }
    return room;
  }

  /** Frees the room of a call that was chosen at that time, on any node, and never made. */
  public synchronized void takeBack(String provider, RateLimit limit, long chosenAt) {
    demanded(0, Math.min(shortestPeriod, limit.periodMillis()));
    usage(provider).window.add(limit, chosenAt, -1);
  }

  /** The calls that went to a provider although it was full. */
  public long excess(String provider) {
    return demand.read(
        stored -> stored.excess().getOrDefault(provider, 0L),
        (sum, counts) -> sum + counts.get(provider));
  }

  void flush(Store store, long now) {
    demand.flush(store, (stored, counts) -> absorb(stored, counts, now));
  }

  private synchronized Demand absorb(Demand stored, Counts<String> counts, long now) {
    Map<String, Long> excess = new HashMap<>(counts.byKey());
    excess.remove(ALL_CALLS);
    Map<String, Map<Long, Long>> inUse = new HashMap<>();
    usages.forEach((provider, usage) -> inUse.put(provider, usage.window.used(now)));
    inUse.values().removeIf(Map::isEmpty);
    long shortest = Math.max(SHORTEST_COUNT_MILLIS, shortestPeriod / COUNTS_PER_PERIOD);
    return stored.plus(node, new Demand.News(counts.get(ALL_CALLS), excess, inUse, shortest), now);
  }
}
