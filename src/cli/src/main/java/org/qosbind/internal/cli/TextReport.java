package org.qosbind.internal.cli;

import static org.qosbind.internal.model.text.Text.quote;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.report.Profile;
import org.qosbind.internal.report.Review;
import org.qosbind.internal.study.PlanOutcome;
import org.qosbind.internal.study.Study;

/** Prints studies for people at a terminal. */
final class TextReport {
  private static final int LONGEST_BAR = 20;

  private TextReport() {}

  static void print(Results results, PrintWriter out) {
    List<String> parts = new ArrayList<>();
    results.render(TextReport::text, parts::add);
    for (int i = 0; i < parts.size(); i++) {
      if (i > 0) {
        out.println();
      }
      out.print(parts.get(i));
    }
  }

  private static String text(Study study) {
    StringWriter text = new StringWriter();
    print(study, new PrintWriter(text));
    return text.toString();
  }

  private static void print(Study study, PrintWriter out) {
    PlanOutcome outcome = study.outcome();
    PlanOutcome.Solution solution = outcome.solution();
    String process = outcome.id() == null ? "" : "process " + quote(outcome.id());
    out.println(new Finding(outcome.file(), process, "", Wording.verdict(study)));
    if (study.frontier() != null) {
      Tables.frontier(study.frontier()).print(out);
    } else if (solution != null) {
      Tables.policy(solution.problem(), solution.plan()).print(out);
      Tables.chains(solution.plan().policy()).print(out);
      Tables.bindings(solution.plan().policy()).print(out);
      Restrictions.of(solution.problem()).tables().forEach(table -> table.print(out));
      CapacityUse.table(solution).print(out);
      Tables.expected(solution.problem().goals(), solution.plan()).print(out);
      if (study.fixed() == null) {
        Tables.constraints(solution.plan()).print(out);
      } else {
        analysis(study, study.fixed(), out);
      }
    }
    if (solution != null && !outcome.warnings().isEmpty()) {
      out.println();
    }
    Wording.findings(outcome).forEach(line -> out.println("  " + line));
  }

  private static void analysis(Study study, Study fixed, PrintWriter out) {
    out.println();
    out.println("  " + Wording.fixed(fixed));
    PlanOutcome.Solution solution = fixed.outcome().solution();
    if (solution != null) {
      Tables.policy(solution.problem(), solution.plan()).print(out);
      Tables.chains(solution.plan().policy()).print(out);
    }
    for (List<Review.Figures> columns : Tables.sideBySide(study)) {
      Tables.figures(columns).print(out);
      for (int k = 0; k < columns.size(); k++) {
        Profile profile = columns.get(k).profile();
        if (profile != null) {
          histogram(Tables.COLUMNS.get(k), profile, columns.get(k).constraint().attribute())
              .print(out);
        }
      }
    }
  }

  private static Table histogram(String heading, Profile profile, Attribute attribute) {
    Table table = new Table(heading + ": from", "To", "Instances", "").alignRight(0, 1, 2);
    List<Profile.Bin> bins = profile.histogram().stream().filter(bin -> bin.share() > 0).toList();
    double most = bins.stream().mapToDouble(Profile.Bin::share).max().orElseThrow();
    for (Profile.Bin bin : bins) {
      table.add(
          Wording.value(attribute, bin.from()),
          Wording.value(attribute, bin.to()),
          Wording.percent(bin.share()),
          "#".repeat((int) Math.round(LONGEST_BAR * bin.share() / most)));
    }
    return table;
  }
}
