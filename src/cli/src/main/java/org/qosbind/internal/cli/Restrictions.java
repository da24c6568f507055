package org.qosbind.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** The groups and conditions that narrow a process's choices. */
record Restrictions(Map<String, List<String>> groups, List<Condition> conditions) {
  /** A candidate with a condition, and the share of its task's calls for which that holds. */
  record Condition(String task, String candidate, double eligible) {}

  static Restrictions of(Problem problem) {
    ContractTerms terms = problem.goals().rules();
    List<Condition> conditions = new ArrayList<>();
    for (Task task : problem.tasks()) {
      ContractTerms.Eligibility cases =
          terms.eligibility().getOrDefault(task.id(), ContractTerms.Eligibility.always(Set.of()));
      for (String candidate : cases.conditional()) {
        double eligible =
            cases.cases().stream()
                .filter(each -> each.eligible().contains(candidate))
                .mapToDouble(ContractTerms.Case::share)
                .sum();
        conditions.add(new Condition(task.id(), candidate, Math.min(1, eligible)));
      }
    }
    return new Restrictions(terms.groups(), conditions);
  }

  List<Table> tables() {
    Table grouped = new Table("Group", "Tasks with one candidate");
    groups.forEach((name, tasks) -> grouped.add(name, String.join(", ", tasks)));
    Table conditional = new Table("Condition on", "At", "Eligible").alignRight(2);
    conditions.forEach(c -> conditional.add(c.candidate, c.task, Wording.percent(c.eligible)));
    return List.of(grouped, conditional);
  }
}
