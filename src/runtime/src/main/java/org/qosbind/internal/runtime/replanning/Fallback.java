package org.qosbind.internal.runtime.replanning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.task.BoundTask;

/** The policy for when there is no plan. It needs no solver. */
final class Fallback {
  private Fallback() {}

  /**
   * The last good bindings. Without any, the last good shares for the tasks that still have all
   * their candidates; else an even spread.
   */
  static PolicyRecord of(PolicyRecord last, Map<String, BoundTask> tasks, List<String> causes) {
    Map<String, Map<String, Double>> shares = new LinkedHashMap<>();
    tasks.forEach(
        (id, task) -> {
          Map<String, Double> good = last.shares().getOrDefault(id, Map.of());
          var candidates = task.slots().values().stream().map(BoundTask.Slot::candidate).toList();
          shares.put(id, fits(good.keySet(), task) ? good : evenSpread(candidates));
        });
    return last.fallback(shares, binding -> fits(binding, tasks), causes);
  }

  /** Whether the policy can route these tasks as it is. */
  static boolean fits(PolicyRecord policy, Map<String, BoundTask> tasks) {
    return policy.shares().keySet().equals(tasks.keySet())
        && tasks.values().stream()
            .allMatch(task -> fits(policy.shares().getOrDefault(task.id, Map.of()).keySet(), task));
  }

  private static boolean fits(Map<String, String> binding, Map<String, BoundTask> tasks) {
    return binding.keySet().equals(tasks.keySet())
        && tasks.values().stream()
            .allMatch(task -> fits(Set.of(binding.getOrDefault(task.id, "")), task));
  }

  private static boolean fits(Set<String> used, BoundTask task) {
    return !used.isEmpty()
        && used.stream()
            .map(task.slots()::get)
            .allMatch(slot -> slot != null && slot.candidate().maxShare() > 0);
  }

  /** Each gets its least share, and of the rest a part in proportion to the room that it has. */
  private static Map<String, Double> evenSpread(List<Candidate> candidates) {
    double rest = 1 - candidates.stream().mapToDouble(Candidate::minShare).sum();
    double room = candidates.stream().mapToDouble(c -> c.maxShare() - c.minShare()).sum();
    boolean limitsFit = rest > -1e-9 && rest < room + 1e-9;
    double filled = room > 0 ? Math.max(0, rest) / room : 0;
    Map<String, Double> shares = new LinkedHashMap<>();
    for (Candidate c : candidates) {
      double limited = c.minShare() + filled * (c.maxShare() - c.minShare());
      shares.put(c.id(), limitsFit ? limited : 1.0 / candidates.size());
    }
    return shares;
  }
}
