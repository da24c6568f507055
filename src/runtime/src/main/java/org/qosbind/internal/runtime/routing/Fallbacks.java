package org.qosbind.internal.runtime.routing;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.policy.Selector;

/** Follows the planned orders in which one task tries its candidates. Thread-safe. */
final class Fallbacks {
  final List<Policy.Chain> chains;

  @GuardedBy("this")
  private final SplittableRandom random;

  /** One for each fork, by the chains that part there. */
  @GuardedBy("this")
  private final Map<List<Policy.Chain>, Selector<Policy.Chain>> forks = new HashMap<>();

  Fallbacks(List<Policy.Chain> chains, SplittableRandom random) {
    this.chains = chains;
    this.random = random;
  }

  /**
   * The next usable candidate of a chain that began with the failed ones, in proportion to the
   * shares of those chains. Null if there is none.
   *
   * @param failed oldest first
   */
  @Nullable String next(List<String> failed, Predicate<String> usable) {
    if (failed.isEmpty()) {
      return null;
    }
    Map<Policy.Chain, String> matching = new LinkedHashMap<>();
    for (Policy.Chain chain : chains) {
      String next = chain.share() > 0 ? next(chain.order(), failed, usable) : null;
      if (next != null) {
        matching.put(chain, next);
      }
    }
    return matching.values().stream().distinct().count() > 1
        ? matching.get(fork(List.copyOf(matching.keySet())).pick())
        : matching.values().stream().findFirst().orElse(null);
  }

  /** A fallback that is not usable has been passed by. Null if the call has left this order. */
  private static @Nullable String next(
      List<String> order, List<String> failed, Predicate<String> usable) {
    if (order.indexOf(failed.get(0)) != 0) {
      return null;
    }
    int seen = 0;
    for (String candidate : order) {
      if (failed.contains(candidate)) {
        if (failed.indexOf(candidate) < seen) {
          return null;
        }
        seen = failed.indexOf(candidate);
      } else if (usable.test(candidate)) {
        return failed.stream().allMatch(id -> order.indexOf(id) < order.indexOf(candidate))
            ? candidate
            : null;
      }
    }
    return null;
  }

  private synchronized Selector<Policy.Chain> fork(List<Policy.Chain> parting) {
    Selector<Policy.Chain> selector = forks.get(parting);
    if (selector == null) {
      Map<Policy.Chain, Double> shares = new LinkedHashMap<>();
      parting.forEach(chain -> shares.put(chain, chain.share()));
      selector = new Selector<>(random.split());
      selector.publish(shares);
      forks.put(parting, selector);
    }
    return selector;
  }
}
