package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Course;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Task;

/**
 * One linear limit that a contract sets. Unlike a constraint, users cannot trade it off.
 *
 * @param label names it in messages
 */
public record ContractRow(Kind kind, String label, Term term) {

  /** Where not all rules can hold, breaches count with these weights, so capacities give first. */
  public enum Kind {
    GROUP(1e4),
    /** A share limit on a candidate that starts several courses. */
    SHARE(1e4),
    ELIGIBILITY(1e2),
    CAPACITY(1),
    /** A capacity or a largest share, with the repeats. It gives way if no policy keeps it. */
    FALLBACKS(1e-2);

    final double weight;

    Kind(double weight) {
      this.weight = weight;
    }
  }

  /** Beside constraints, whose weights are at most 1e3, a rule's breach counts this much. */
  public static final double WEIGHT = 1e4;

  static List<ContractRow> of(CompiledProblem compiled) {
    ContractTerms rules = compiled.problem.goals().rules();
    List<Task> repeating =
        compiled.problem.tasks().stream()
            .filter(task -> task.candidates().get(0).course() != null)
            .toList();
    if (repeating.isEmpty()
        && rules.groups().isEmpty()
        && rules.eligibility().isEmpty()
        && rules.capacities().isEmpty()) {
      return List.of();
    }
    ShareSums sums = new ShareSums(compiled);
    List<ContractRow> all = new ArrayList<>();
    rules.groups().forEach((name, tasks) -> addGroup(sums, name, tasks, all));
    rules.eligibility().forEach((task, cases) -> addEligibility(sums, task, cases, all));
    repeating.forEach(task -> addShareLimits(sums, task, all));
    Map<String, Double> visits = compiled.problem.composition().visits();
    for (ContractTerms.Capacity capacity : rules.capacities()) {
      Map<String, Double> calls = new LinkedHashMap<>();
      for (String task : capacity.tasks()) {
        calls.put(task, rules.arrivalRate() * visits.getOrDefault(task, 0.0));
      }
      double demand = calls.values().stream().mapToDouble(rate -> rate).sum();
      if (demand > capacity.perSecond()) {
        String label =
            "the capacity of '%s' (%s of the %s calls a second at '%s')"
                .formatted(
                    capacity.candidate(),
                    Numbers.rounded(capacity.perSecond(), 6),
                    Numbers.rounded(demand, 6),
                    String.join("', '", capacity.tasks()));
        Quantity load = sums.of(Set.of(capacity.candidate()), calls);
        Term term = new Term(load, 1 / demand, capacity.perSecond());
        all.add(new ContractRow(Kind.CAPACITY, label, term));
      }
      if (demand > 0 && repeating.stream().anyMatch(task -> calls.containsKey(task.id()))) {
        Quantity load = sums.of(c -> c.calls().getOrDefault(capacity.candidate(), 0.0), calls);
        String label =
            "the capacity of '%s' at '%s'"
                .formatted(capacity.candidate(), String.join("', '", capacity.tasks()));
        all.add(
            new ContractRow(
                Kind.FALLBACKS, label, new Term(load, 1 / demand, capacity.perSecond())));
      }
    }
    return all;
  }

  /**
   * Limits bound the first choices. A largest share also bounds a candidate's part of all attempts.
   */
  private static void addShareLimits(ShareSums sums, Task task, List<ContractRow> into) {
    Map<String, Double> here = Map.of(task.id(), 1.0);
    for (Candidate candidate : task.candidates()) {
      Course course = candidate.course();
      if (course == null || !candidate.id().equals(candidate.firstId())) {
        continue;
      }
      Candidate first = course.first();
      String of = " of '" + first.id() + "' at '" + task.id() + "'";
      if (first.minShare() > candidate.minShare()) {
        Term term = new Term(sums.of(Set.of(first.id()), here), -1, first.minShare());
        into.add(new ContractRow(Kind.SHARE, "the minShare" + of, term));
      }
      if (first.maxShare() < candidate.maxShare()) {
        Term term = new Term(sums.of(Set.of(first.id()), here), 1, first.maxShare());
        into.add(new ContractRow(Kind.SHARE, "the maxShare" + of, term));
      }
      if (first.maxShare() > 0 && first.maxShare() < 1 && !course.order().isEmpty()) {
        Quantity excess = sums.of(c -> beyondShare(c.calls(), first), here);
        into.add(new ContractRow(Kind.FALLBACKS, "the maxShare" + of, new Term(excess, 1, 0)));
      }
    }
  }

  private static double beyondShare(Map<String, Double> calls, Candidate capped) {
    double all = calls.values().stream().mapToDouble(count -> count).sum();
    return calls.getOrDefault(capped.id(), 0.0) - capped.maxShare() * all;
  }

  /** Each share is at most that in the group's first task. Shares sum to 1, so they are equal. */
  private static void addGroup(
      ShareSums sums, String name, List<String> tasks, List<ContractRow> into) {
    for (String task : tasks.subList(1, tasks.size())) {
      for (Candidate candidate : sums.compiled.task(task).candidates()) {
        Quantity lead = sums.of(Set.of(candidate.id()), Map.of(task, 1.0, tasks.get(0), -1.0));
        into.add(new ContractRow(Kind.GROUP, "the group '" + name + "'", new Term(lead, 1, 0)));
      }
    }
  }

  private static void addEligibility(
      ShareSums sums, String task, ContractTerms.Eligibility eligibility, List<ContractRow> into) {
    List<String> ids =
        sums.compiled.task(task).candidates().stream().map(Candidate::firstId).distinct().toList();
    for (var ceiling : EligibilitySplit.ceilings(eligibility, ids).entrySet()) {
      String names = String.join("' or '", ceiling.getKey());
      String percent = Numbers.rounded(100 * ceiling.getValue(), 4);
      String label =
          "the eligibility of '%s' at '%s' (%s%% of the calls)".formatted(names, task, percent);
      Quantity share = sums.of(ceiling.getKey(), Map.of(task, 1.0));
      into.add(new ContractRow(Kind.ELIGIBILITY, label, new Term(share, 1, ceiling.getValue())));
    }
  }

  public boolean holds(List<Mix> policy) {
    return term.at(policy) <= LinearConstraint.TOLERANCE;
  }

  /** Writes weighted sums of shares. */
  private static final class ShareSums {
    final CompiledProblem compiled;
    private final double[][] zeros;

    ShareSums(CompiledProblem compiled) {
      this.compiled = compiled;
      zeros =
          compiled.domains.stream()
              .map(domain -> new double[domain.size()])
              .toArray(double[][]::new);
    }

    Quantity of(Set<String> candidates, Map<String, Double> weights) {
      return of(c -> candidates.contains(c.firstId()) ? 1 : 0, weights);
    }

    Quantity of(ToDoubleFunction<Candidate> value, Map<String, Double> weights) {
      double[][] values = zeros.clone();
      List<Formula.Op> ops = new ArrayList<>();
      for (String task : new TreeSet<>(weights.keySet())) {
        double weight = weights.getOrDefault(task, 0.0);
        values[compiled.index(task)] =
            compiled.task(task).candidates().stream()
                .mapToDouble(c -> weight * value.applyAsDouble(c))
                .toArray();
        ops.add(new Formula.Leaf(compiled.index(task)));
      }
      double[] ones = new double[ops.size()];
      Arrays.fill(ones, 1);
      ops.add(new Formula.Sum(IntStream.range(0, ops.size()).toArray(), ones));
      return new Quantity(new Formula(ops), values);
    }
  }
}
