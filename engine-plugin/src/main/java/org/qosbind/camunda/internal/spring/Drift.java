package org.qosbind.camunda.internal.spring;

import java.util.HashMap;
import java.util.Map;

/** How far one task's picks on this node are from the policy in force. Thread-safe. */
final class Drift {
  private final Map<String, Long> picks = new HashMap<>();
  private long policy;
  private long total;

  synchronized void add(long policyVersion, String candidateId) {
    if (policyVersion != policy) {
      policy = policyVersion;
      picks.clear();
      total = 0;
    }
    picks.merge(candidateId, 1L, Long::sum);
    total++;
  }

  /** The largest of the candidates' |share * all picks - own picks|, in calls. */
  synchronized double of(long policyVersion, Map<String, Double> shares) {
    if (policyVersion != policy) {
      return 0;
    }
    return shares.entrySet().stream()
        .mapToDouble(each -> each.getValue() * total - picks.getOrDefault(each.getKey(), 0L))
        .map(Math::abs)
        .max()
        .orElse(0);
  }
}
