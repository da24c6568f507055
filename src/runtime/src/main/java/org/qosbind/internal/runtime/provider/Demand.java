package org.qosbind.internal.runtime.provider;

import java.util.HashMap;
import java.util.Map;

/**
 * What all nodes ask of one roster's providers. Stored as JSON, so its components' names are a
 * format.
 *
 * @param excess by provider, the calls that went out although it was full
 */
record Demand(RateEstimate pace, Map<String, Load> nodes, Map<String, Long> excess) {
  static final Demand NONE = new Demand(RateEstimate.NONE, Map.of(), Map.of());

  /** After this time a call weighs 1/e in its node's part. */
  private static final double MEMORY_MILLIS = 2000;

  /** Nodes store in turn, so one that is less than this behind is not yet taken to have slowed. */
  private static final long TURN_MILLIS = 1000;

  /** A node whose calls weigh less than this counts as idle or gone. */
  private static final double IDLE = 0.5;

  /**
   * One node's calls.
   *
   * @param recent their faded number at {@code asOf}
   * @param used by provider, how many count against its capacity until when
   */
  record Load(double recent, long asOf, Map<String, Map<Long, Long>> used) {
    static final Load NONE = new Load(0, 0, Map.of());

    Load {
      used = Map.copyOf(used);
    }

    double weight(long now) {
      return recent * Math.exp(Math.min(0, asOf - now) / MEMORY_MILLIS);
    }

    long held(String provider, long now) {
      return used.getOrDefault(provider, Map.of()).entrySet().stream()
          .filter(until -> until.getKey() > now)
          .mapToLong(Map.Entry::getValue)
          .sum();
    }

    boolean matters(long now) {
      return weight(now) >= IDLE || used.keySet().stream().anyMatch(p -> held(p, now) != 0);
    }
  }

  /** What a node has not stored yet, and all that it has in use. */
  record News(
      long calls,
      Map<String, Long> excess,
      Map<String, Map<Long, Long>> used,
      long shortestMillis) {}

  Demand {
    nodes = Map.copyOf(nodes);
    excess = Map.copyOf(excess);
  }

  Demand plus(String node, News news, long now) {
    Map<String, Load> loads = new HashMap<>(nodes);
    double recent = nodes.getOrDefault(node, Load.NONE).weight(now) + news.calls();
    loads.put(node, new Load(recent, now, news.used()));
    loads.values().removeIf(load -> !load.matters(now));
    Map<String, Long> sums = new HashMap<>(excess);
    news.excess().forEach((provider, calls) -> sums.merge(provider, calls, Long::sum));
    RateEstimate next =
        news.calls() > 0 ? pace.plus(news.calls(), now, news.shortestMillis()) : pace;
    return new Demand(next, loads, sums);
  }

  /** A node's part of the recent calls. One that has just woken counts as an average one. */
  double part(String node, long now) {
    double total = 0;
    int busy = 0;
    for (Load load : nodes.values()) {
      double weight = load.weight(now - TURN_MILLIS);
      if (weight >= IDLE) {
        total += weight;
        busy++;
      }
    }
    double own = nodes.getOrDefault(node, Load.NONE).weight(now - TURN_MILLIS);
    return own >= IDLE ? own / total : 1.0 / (busy + 1);
  }

  /** The calls of other nodes, and of earlier runs, that count against a provider's capacity. */
  long heldByOthers(String node, String provider, long now) {
    return nodes.entrySet().stream()
        .filter(load -> !load.getKey().equals(node))
        .mapToLong(load -> load.getValue().held(provider, now))
        .sum();
  }
}
