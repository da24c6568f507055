package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qosbind.internal.lp.Simplex;
import org.qosbind.internal.problem.ContractTerms.Case;
import org.qosbind.internal.problem.ContractTerms.Eligibility;

/** Relates a task's shares to the cases in which its conditional candidates are eligible. */
public final class EligibilitySplit {
  /** With more conditional candidates, only the likeliest sets get a ceiling. */
  private static final int MOST_TO_COMBINE = 8;

  private static final double SAME = 1e-12;

  private EligibilitySplit() {}

  /**
   * Shares can be served exactly when no set of candidates has more than the calls at which one of
   * them is eligible (Hall's condition). These are the sets whose ceiling no other implies.
   */
  static Map<Set<String>, Double> ceilings(Eligibility eligibility, List<String> candidates) {
    List<String> conditional =
        candidates.stream().filter(eligibility.conditional()::contains).toList();
    List<Case> served = served(eligibility, candidates);
    Map<Set<String>, Double> ceilings = new LinkedHashMap<>();
    for (Set<String> some : served.isEmpty() ? List.<Set<String>>of() : sets(conditional, served)) {
      double ceiling = reach(served, some);
      boolean implied =
          ceiling >= 1 - SAME
              || some.isEmpty()
              || (conditional.size() <= MOST_TO_COMBINE
                  && conditional.stream().anyMatch(id -> isImplied(served, some, id)));
      if (!implied) {
        ceilings.put(some, ceiling);
      }
    }
    return ceilings;
  }

  /**
   * Whether a set's ceiling follows from that of the set with this candidate added or split off.
   */
  private static boolean isImplied(List<Case> cases, Set<String> some, String candidate) {
    double ceiling = reach(cases, some);
    Set<String> other = new HashSet<>(some);
    if (other.add(candidate)) {
      return reach(cases, other) <= ceiling;
    }
    other.remove(candidate);
    double rest = reach(cases, other);
    double alone = reach(cases, Set.of(candidate));
    return !other.isEmpty() && rest + alone <= ceiling + SAME && ceiling > Math.max(rest, alone);
  }

  private static List<Set<String>> sets(List<String> conditional, List<Case> cases) {
    List<Set<String>> sets = new ArrayList<>();
    if (conditional.size() <= MOST_TO_COMBINE) {
      for (int bits = 1; bits < 1 << conditional.size(); bits++) {
        int chosen = bits;
        sets.add(among(conditional, id -> (chosen >> conditional.indexOf(id) & 1) == 1));
      }
      return sets;
    }
    sets.add(among(conditional, id -> true));
    conditional.forEach(id -> sets.add(Set.of(id)));
    for (Case each : cases) {
      sets.add(among(conditional, each.eligible()::contains));
      sets.add(among(conditional, id -> !each.eligible().contains(id)));
    }
    return sets;
  }

  private static Set<String> among(List<String> ids, Predicate<String> kept) {
    return ids.stream().filter(kept).collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static double reach(List<Case> cases, Set<String> some) {
    double total = 0;
    double reached = 0;
    for (Case each : cases) {
      total += each.share();
      reached += Collections.disjoint(each.eligible(), some) ? 0 : each.share();
    }
    return reached / total;
  }

  /** A case without any eligible candidate makes no call. */
  private static List<Case> served(Eligibility eligibility, List<String> candidates) {
    return eligibility.cases().stream()
        .filter(
            each ->
                each.share() > 0
                    && candidates.stream().anyMatch(id -> admits(eligibility, each, id)))
        .toList();
  }

  private static boolean admits(Eligibility eligibility, Case each, String candidate) {
    return !eligibility.conditional().contains(candidate) || each.eligible().contains(candidate);
  }

  /**
   * Shares for each case that together come closest to the task's. Cases without an eligible
   * candidate are left out. Thread-safe.
   *
   * @param ranking the candidates that may take calls, best first; they fill what the shares leave
   */
  public static Map<Set<String>, Map<String, Double>> split(
      Map<String, Double> shares, Eligibility eligibility, List<String> ranking) {
    List<String> used = List.copyOf(shares.keySet());
    List<Case> cases = served(eligibility, Stream.concat(used.stream(), ranking.stream()).toList());
    double total = cases.stream().mapToDouble(Case::share).sum();
    // A transport problem, with a variable for each case and candidate.
    double[] cost = new double[cases.size() * used.size()];
    double[][] rows = new double[cases.size() + used.size()][cost.length];
    double[] rhs = new double[rows.length];
    for (int at = 0; at < cost.length; at++) {
      int k = at / used.size();
      int j = at % used.size();
      cost[at] = admits(eligibility, cases.get(k), used.get(j)) ? -1 : 1;
      rows[k][at] = 1;
      rhs[k] = cases.get(k).share() / total;
      rows[cases.size() + j][at] = 1;
      rhs[cases.size() + j] = shares.getOrDefault(used.get(j), 0.0);
    }
    double[] sent = Simplex.solve(cost, List.of(rows), rhs).values();
    Map<Set<String>, Map<String, Double>> split = new LinkedHashMap<>();
    for (int k = 0; k < cases.size(); k++) {
      Case each = cases.get(k);
      Map<String, Double> own = new LinkedHashMap<>();
      double left = 1;
      for (int j = 0; j < used.size(); j++) {
        double share = sent[k * used.size() + j] / rhs[k];
        if (share > 1e-9) {
          own.put(used.get(j), share);
          left -= share;
        }
      }
      if (left > 1e-6) {
        Stream<String> takers = Stream.concat(ranking.stream(), used.stream());
        own.merge(
            takers.filter(id -> admits(eligibility, each, id)).findFirst().orElseThrow(),
            left,
            Double::sum);
      }
      split.put(each.eligible(), own);
    }
    return split;
  }
}
