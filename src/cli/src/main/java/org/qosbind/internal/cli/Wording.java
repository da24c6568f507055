package org.qosbind.internal.cli;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qosbind.Status;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.study.PlanOutcome;
import org.qosbind.internal.study.Study;

/** How values are written in reports. */
final class Wording {

  private Wording() {}

  static String status(Status status) {
    return Text.lower(status.name());
  }

  static List<String> findings(PlanOutcome outcome) {
    return Stream.concat(
            outcome.errors().stream().map(error -> "error: " + error),
            outcome.warnings().stream().map(warning -> "warning: " + warning))
        .toList();
  }

  /** The first line about a process. */
  static String verdict(Study study) {
    PlanOutcome.Solution solution = study.outcome().solution();
    String status = status(study.outcome().status());
    if (study.frontier() != null) {
      int points = study.frontier().points().size();
      return status
          + ", "
          + points
          + (points == 1 ? " point" : " points")
          + " on the frontier, largest gap "
          + gap(study.frontier().gap());
    }
    if (solution == null) {
      return study.outcome().status() == Status.INFEASIBLE && !study.outcome().proved()
          ? status + " (not proved)"
          : status;
    }
    Plan.Solved plan = solution.plan();
    String verdict = status + ", utility " + number(plan.utility());
    if (solution.method() != Method.BINDINGS) {
      verdict += ", method " + Approach.name(solution.method()) + ", rounds " + solution.rounds();
    }
    boolean searched =
        solution.method() != Method.BINDINGS || solution.problem().goals().perInstance();
    return searched ? verdict + ", gap " + gap(plan.gap()) : verdict;
  }

  private static String gap(double gap) {
    return Numbers.rounded(gap < 1e-6 ? 0 : gap, 2);
  }

  /** A task's candidates, with their shares where it has several. */
  static String mix(String task, Map<String, Double> shares) {
    return shares.entrySet().stream()
        .map(e -> e.getKey() + (shares.size() > 1 ? " " + percent(e.getValue()) : ""))
        .collect(Collectors.joining(" + ", task + ": ", ""));
  }

  /** The line about the best static binding. */
  static String fixed(Study fixed) {
    PlanOutcome.Solution solution = fixed.outcome().solution();
    if (solution != null) {
      return "Best static binding found: utility "
          + number(solution.plan().utility())
          + ", gap "
          + gap(solution.plan().gap());
    }
    if (fixed.outcome().status() == Status.INVALID) {
      return "No static binding. " + fixed.outcome().errors().get(0);
    }
    return fixed.outcome().proved()
        ? "No static binding keeps the constraints."
        : "No static binding was found, though one may exist.";
  }

  static String value(Attribute attribute, double value) {
    if (!Double.isFinite(value)) {
      return "unbounded";
    }
    return number(value) + (attribute.equals(Attribute.RESPONSE_TIME) ? " ms" : "");
  }

  /** Never rounds a share that falls short up to 100%. */
  static String percent(double share) {
    if (share > 0 && share < 1e-6) {
      return "<0.0001%";
    }
    return Numbers.rounded(100 * share, share > 0.9999 ? 9 : 4) + "%";
  }

  static String number(double value) {
    return Numbers.rounded(value, 6);
  }
}
