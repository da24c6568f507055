package org.qosbind.internal.cli;

import static org.qosbind.internal.model.Text.quote;

import java.io.PrintWriter;
import java.util.List;
import org.qosbind.internal.model.Entry;
import org.qosbind.internal.model.Finding;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** Prints plans for people. */
final class PlanTables {
  private PlanTables() {}

  static void print(List<Entry> entries, PrintWriter out) {
    for (int i = 0; i < entries.size(); i++) {
      if (i > 0) {
        out.println();
      }
      print(entries.get(i), out);
    }
  }

  private static void print(Entry entry, PrintWriter out) {
    Entry.Solution solution = entry.solution();
    String process = entry.id() == null ? "" : "process " + quote(entry.id());
    String utility = solution == null ? "" : ", utility " + number(solution.plan().utility());
    out.println(new Finding(entry.file(), process, "", Statuses.word(entry.status()) + utility));
    if (solution != null) {
      policy(solution.problem(), solution.plan()).print(out);
      expected(solution.problem().goals(), solution.plan()).print(out);
      constraints(solution.plan()).print(out);
      if (!entry.warnings().isEmpty()) {
        out.println();
      }
    }
    entry.errors().forEach(error -> out.println("  error: " + error));
    entry.warnings().forEach(warning -> out.println("  warning: " + warning));
  }

  private static Table policy(Problem problem, Plan.Solved plan) {
    Table table = new Table("Task", "Visits", "Candidate", "Share", "Endpoint").alignRight(1, 3);
    for (Task task : problem.tasks()) {
      String name = task.id();
      String visits = number(plan.visits().getOrDefault(name, 0.0));
      for (Candidate candidate : task.candidates()) {
        double share = plan.policy().share(task.id(), candidate.id());
        if (share > 0) {
          table.add(name, visits, candidate.id(), percent(share), candidate.endpoint());
          name = "";
          visits = "";
        }
      }
    }
    return table;
  }

  private static Table expected(Goals goals, Plan.Solved plan) {
    Table table = new Table("Attribute", "Weight", "Expected").alignRight(1, 2);
    double total = goals.weights().values().stream().mapToDouble(Double::doubleValue).sum();
    for (Attribute attribute : goals.attributes()) {
      Double mean = plan.expected().get(attribute.name());
      if (mean != null || goals.uses(attribute)) {
        String weight = percent(goals.weights().getOrDefault(attribute, 0.0) / total);
        table.add(attribute.name(), weight, mean == null ? "unknown" : value(attribute, mean));
      }
    }
    return table;
  }

  private static Table constraints(Plan.Solved plan) {
    Table table = new Table("Constraint", "Bound", "Planned").alignRight(2);
    for (ConstraintState state : plan.constraints()) {
      Constraint constraint = state.constraint();
      table.add(constraint.name(), constraint.text(), value(constraint.attribute(), state.value()));
    }
    return table;
  }

  private static String value(Attribute attribute, double value) {
    return number(value) + (attribute.equals(Attribute.RESPONSE_TIME) ? " ms" : "");
  }

  private static String percent(double share) {
    return Numbers.rounded(100 * share, 4) + "%";
  }

  private static String number(double value) {
    return Numbers.rounded(value, 6);
  }
}
