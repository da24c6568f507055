package org.qosbind.internal.planning.constraints;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

/**
 * Makes promises hold whichever candidates are eligible. Where an instance's candidate is not, one
 * without a condition stands in, so in the promised attributes it counts as no better than that
 * one.
 */
public final class StandIns {
  private StandIns() {}

  public static Problem guard(Problem problem, List<String> warnings) {
    Map<String, ContractTerms.Eligibility> eligibility = problem.goals().rules().eligibility();
    List<Constraint> promises =
        problem.goals().constraints().stream().filter(Constraint::perInstance).toList();
    if (eligibility.isEmpty() || promises.isEmpty()) {
      return problem;
    }
    return problem.mapTasks(
        task -> {
          ContractTerms.Eligibility rule = eligibility.get(task.id());
          Task guarded = rule == null ? task : guard(task, rule.conditional(), promises);
          if (!guarded.equals(task)) {
            warnings.add(
                "task '%s': to keep the promises to instances, a candidate with a condition counts as no better than the one that would stand in for it."
                    .formatted(task.id()));
          }
          return guarded;
        });
  }

  private static Task guard(Task task, Set<String> conditional, List<Constraint> promises) {
    List<Candidate> open = task.candidates().stream().filter(c -> c.maxShare() > 0).toList();
    Constraint first =
        promises.stream()
            .filter(c -> c.scope() instanceof Scope.Always)
            .findFirst()
            .orElse(promises.get(0));
    // Where all have conditions, any of them may be the only one left.
    List<Candidate> standIns =
        open.stream()
            .filter(c -> !conditional.contains(c.id()))
            .min(
                Comparator.comparingDouble(
                    c -> first.excess(c.qos().get(first.attribute().name()))))
            .map(List::of)
            .orElse(open);
    return task.map(c -> conditional.contains(c.id()) ? noBetter(c, standIns, promises) : c);
  }

  private static Candidate noBetter(
      Candidate candidate, List<Candidate> standIns, List<Constraint> promises) {
    Qos qos = candidate.qos();
    for (Constraint promise : promises) {
      String name = promise.attribute().name();
      for (Candidate standIn : standIns) {
        if (promise.excess(standIn.qos().get(name)) > promise.excess(qos.get(name))) {
          qos = qos.with(Map.of(name, standIn.qos().get(name)));
        }
      }
    }
    return candidate.withQos(qos);
  }
}
