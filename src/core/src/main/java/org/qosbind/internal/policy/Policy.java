package org.qosbind.internal.policy;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How calls are spread.
 *
 * @param shares for each task, the share of its calls that each candidate gets, without shares of 0
 * @param bindings empty where every call is picked by itself. Else each instance takes one of
 *     these, and the shares are their marginals
 * @param chains for each task whose failed calls are repeated, the orders in which it tries its
 *     candidates. Their shares add up to those of their first candidates
 */
public record Policy(
    Map<String, Map<String, Double>> shares,
    List<Binding> bindings,
    Map<String, List<Chain>> chains) {
  /** A first candidate and its fallbacks, and the share of a task's calls that go this way. */
  public record Chain(double share, List<String> order) {
    public Chain {
      order = List.copyOf(order);
    }
  }

  public Policy(Map<String, Map<String, Double>> shares, List<Binding> bindings) {
    this(shares, bindings, Map.of());
  }

  /** One candidate for every task, and the share of the instances that take it. */
  public record Binding(double share, Map<String, String> choice) {
    public Binding {
      choice = Collections.unmodifiableMap(new LinkedHashMap<>(choice));
    }
  }

  public Policy(Map<String, Map<String, Double>> shares) {
    this(shares, List.of());
  }

  public Policy {
    Map<String, Map<String, Double>> copy = new LinkedHashMap<>();
    shares.forEach(
        (task, of) -> copy.put(task, Collections.unmodifiableMap(new LinkedHashMap<>(of))));
    shares = Collections.unmodifiableMap(copy);
    bindings = List.copyOf(bindings);
    chains = Collections.unmodifiableMap(new LinkedHashMap<>(chains));
  }

  public Map<String, Double> of(String task) {
    return shares.getOrDefault(task, Map.of());
  }

  public double share(String task, String candidate) {
    return of(task).getOrDefault(candidate, 0.0);
  }
}
