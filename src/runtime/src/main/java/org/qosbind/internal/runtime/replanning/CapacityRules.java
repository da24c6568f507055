package org.qosbind.internal.runtime.replanning;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.provider.ProviderPool;
import org.qosbind.internal.runtime.task.BoundTask;

/**
 * States a definition's capacities for the measured demand: the stated ones, and those learned from
 * refusals.
 *
 * <p>A process that makes d of a service's D calls a second may use d / D of a capacity C, which is
 * C / D of its own calls. So it plans as if it made all D calls, and needs no other process's rate.
 */
final class CapacityRules {
  private CapacityRules() {}

  static boolean differ(Problem before, Problem now) {
    ContractTerms earlier = before.goals().rules();
    ContractTerms later = now.goals().rules();
    return earlier.arrivalRate() != later.arrivalRate()
        || !earlier.capacities().equals(later.capacities());
  }

  /** Leaves out the capacities that could take all calls, so that their rates cause no plan. */
  static Problem apply(Problem declared, Map<String, BoundTask> tasks, boolean measure) {
    ContractTerms rules = declared.goals().rules();
    List<ContractTerms.Capacity> learned = measure ? learned(tasks) : List.of();
    if (rules.capacities().isEmpty() && learned.isEmpty()) {
      return declared;
    }
    Map<String, Double> visits = declared.composition().visits();
    List<ContractTerms.Capacity> binding = new ArrayList<>();
    double rate = 0;
    for (ContractTerms.Capacity limit :
        Stream.concat(rules.capacities().stream(), learned.stream()).toList()) {
      BoundTask task = Objects.requireNonNull(tasks.get(limit.tasks().get(0)));
      double calls = limit.tasks().stream().mapToDouble(id -> visits.getOrDefault(id, 0.0)).sum();
      double measured = measure ? task.pool.capacity.rate() : 0;
      double demand = measured > 0 ? measured : rules.arrivalRate() * calls;
      double capacity =
          measured > 0 && !learned.contains(limit)
              ? Objects.requireNonNull(task.limits.capacity(limit.candidate())).perSecond()
              : limit.perSecond();
      if (calls > 0 && capacity < demand) {
        // Only the ratio counts, so one rate serves for services with different demands.
        rate = rate > 0 ? rate : demand / calls;
        double scale = rate / (demand / calls);
        binding.add(new ContractTerms.Capacity(limit.tasks(), limit.candidate(), capacity * scale));
      }
    }
    return declared.withGoals(declared.goals().withRules(rules.withCapacities(binding, rate)));
  }

  private static List<ContractTerms.Capacity> learned(Map<String, BoundTask> tasks) {
    Map<ProviderPool, List<BoundTask>> byPool = new LinkedHashMap<>();
    tasks.values().stream()
        .filter(task -> task.pool.capacity.rate() > 0)
        .forEach(task -> byPool.computeIfAbsent(task.pool, pool -> new ArrayList<>()).add(task));
    List<ContractTerms.Capacity> learned = new ArrayList<>();
    for (List<BoundTask> sharing : byPool.values()) {
      sharing
          .get(0)
          .slots()
          .forEach(
              (candidate, slot) -> {
                double planned = sharing.get(0).record(slot).throttling().planned();
                if (planned > 0) {
                  learned.add(
                      new ContractTerms.Capacity(
                          sharing.stream().map(task -> task.id).toList(), candidate, planned));
                }
              });
    }
    return learned;
  }
}
