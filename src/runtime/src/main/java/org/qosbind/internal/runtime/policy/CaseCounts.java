package org.qosbind.internal.runtime.policy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.estimate.Age;
import org.qosbind.internal.estimate.ChangeDetector;
import org.qosbind.internal.problem.ContractTerms;

/**
 * How often a choice has found which conditional candidates eligible. Stored as JSON, so its
 * components' names are a format.
 *
 * @param counted with weights that fade
 * @param at when they were last faded
 * @param settled the counts that plans use; empty until there are enough
 */
record CaseCounts(List<Count> counted, long at, List<Count> settled) {
  static final CaseCounts NONE = new CaseCounts(List.of(), 0, List.of());

  private static final int MOST_CASES = 64;
  private static final int FEWEST_CHOICES = 30;

  /** A case that is rarer than this has all but faded. */
  private static final double LEAST_WEIGHT = 0.01;

  record Count(List<String> eligible, double weight) {}

  CaseCounts absorb(Map<Set<String>, Long> more, long now, long halfLife) {
    double kept =
        Age.kept(
            now - at, (double) more.values().stream().mapToLong(count -> count).sum(), halfLife);
    Map<Set<String>, Double> weights = weights(counted);
    weights.replaceAll((eligible, weight) -> weight * kept);
    more.forEach((eligible, count) -> weights.merge(eligible, (double) count, Double::sum));
    List<Count> next =
        weights.entrySet().stream()
            .map(e -> new Count(e.getKey().stream().sorted().toList(), e.getValue()))
            .filter(count -> count.weight() >= LEAST_WEIGHT)
            .sorted(
                Comparator.comparingDouble((Count count) -> -count.weight())
                    .thenComparing(count -> count.eligible().toString()))
            .limit(MOST_CASES)
            .toList();
    return new CaseCounts(next, Math.max(at, now), replacesSettled(next) ? next : settled);
  }

  private boolean replacesSettled(List<Count> next) {
    if (total(next) < FEWEST_CHOICES || settled.isEmpty()) {
      return total(next) >= FEWEST_CHOICES;
    }
    Map<Set<String>, Double> now = weights(next);
    Map<Set<String>, Double> then = weights(settled);
    then.keySet().forEach(eligible -> now.putIfAbsent(eligible, 0.0));
    double basis = total(settled);
    double deviance =
        ChangeDetector.deviance(
            now.values().stream().mapToDouble(weight -> weight).toArray(),
            now.keySet().stream()
                .mapToDouble(key -> then.getOrDefault(key, 0.0) / basis)
                .toArray());
    return ChangeDetector.DEFAULT.isShift(deviance, now.size() - 1)
        || ChangeDetector.isRefinement(deviance, total(next), basis);
  }

  /** The settled cases, for the candidates that the task has today. */
  ContractTerms.Eligibility over(ContractTerms.Eligibility declared) {
    Map<Set<String>, Double> shares = new LinkedHashMap<>();
    double total = total(settled);
    for (Count count : settled) {
      Set<String> eligible = new HashSet<>(count.eligible());
      eligible.retainAll(declared.conditional());
      shares.merge(eligible, count.weight() / total, Double::sum);
    }
    List<ContractTerms.Case> cases = new ArrayList<>();
    shares.forEach((eligible, share) -> cases.add(new ContractTerms.Case(eligible, share)));
    return cases.isEmpty()
        ? declared
        : new ContractTerms.Eligibility(declared.conditional(), cases);
  }

  private static Map<Set<String>, Double> weights(List<Count> counts) {
    Map<Set<String>, Double> weights = new HashMap<>();
    counts.forEach(count -> weights.put(Set.copyOf(count.eligible()), count.weight()));
    return weights;
  }

  private static double total(List<Count> counts) {
    return counts.stream().mapToDouble(Count::weight).sum();
  }
}
