package org.qosbind.internal.policy;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** For each task, the share of its calls that each candidate gets. Shares of 0 are left out. */
public record Policy(Map<String, Map<String, Double>> shares) {

  public Policy {
    Map<String, Map<String, Double>> copy = new LinkedHashMap<>();
    shares.forEach(
        (task, of) -> copy.put(task, Collections.unmodifiableMap(new LinkedHashMap<>(of))));
    shares = Collections.unmodifiableMap(copy);
  }

  public Map<String, Double> of(String task) {
    return shares.getOrDefault(task, Map.of());
  }

  public double share(String task, String candidate) {
    return of(task).getOrDefault(candidate, 0.0);
  }
}
