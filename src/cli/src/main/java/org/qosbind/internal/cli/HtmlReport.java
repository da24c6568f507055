package org.qosbind.internal.cli;

import static java.util.Objects.requireNonNull;
import static org.qosbind.internal.cli.Markup.element;
import static org.qosbind.internal.cli.Markup.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.report.Frontier;
import org.qosbind.internal.report.Review;
import org.qosbind.internal.study.PlanOutcome;
import org.qosbind.internal.study.Study;

/** One page that needs no script, no other file and no network. */
final class HtmlReport {
  private static final String DOCTYPE = "<!DOCTYPE html>";
  private static final String HEAD =
      """
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <title>qosbind report</title>
      """;

  private HtmlReport() {}

  /** Whether writing there loses nothing. With the option's value forgotten, it names a model. */
  static boolean mayReplace(Path file) {
    if (!Files.isRegularFile(file) || file.toString().matches("(?is).*\\.html?")) {
      return true;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return DOCTYPE.startsWith(
          new String(in.readNBytes(DOCTYPE.length()), StandardCharsets.UTF_8));
    } catch (IOException e) {
      return false;
    }
  }

  static String page(Results results) throws IOException {
    String style;
    try (InputStream in = requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
      style = new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
    List<String> sections = new ArrayList<>();
    results.render(HtmlReport::section, sections::add);
    String body =
        sections.isEmpty()
            ? text("p", "There is nothing to plan: no task has candidates.")
            : String.join("\n", sections);
    return DOCTYPE
        + "\n"
        + HEAD
        + element("style", style)
        + "</head>"
        + element("body", body)
        + "</html>\n";
  }

  private static String section(Study study) {
    PlanOutcome outcome = study.outcome();
    StringBuilder html =
        new StringBuilder(text("h1", outcome.id() == null ? outcome.file() : outcome.id()));
    html.append(text("p", outcome.file() + ": " + Wording.verdict(study), "class", "verdict"));
    Wording.findings(outcome).forEach(line -> html.append(text("p", line, "class", "finding")));
    PlanOutcome.Solution solution = outcome.solution();
    if (study.frontier() != null) {
      frontier(study.frontier(), html);
    } else if (solution != null) {
      Plan.Solved plan = solution.plan();
      html.append(text("h2", "Policy")).append(Charts.shares(plan.policy()));
      html.append(Tables.chains(plan.policy()).html());
      if (!plan.policy().bindings().isEmpty()) {
        html.append(
            folded(
                "The whole bindings, of which each instance takes one",
                Tables.bindings(plan.policy()).html()));
      }
      Restrictions.of(solution.problem()).tables().forEach(table -> html.append(table.html()));
      html.append(CapacityUse.table(solution).html());
      String means = Tables.expected(solution.problem().goals(), plan).html();
      html.append(element("div", means + Tables.constraints(plan).html(), "class", "pair"));
      if (study.fixed() != null) {
        analysis(study, study.fixed(), html);
      }
    }
    return element("section", html);
  }

  private static void analysis(Study study, Study fixed, StringBuilder html) {
    html.append(text("h2", "Single instances")).append(text("p", Wording.fixed(fixed)));
    PlanOutcome.Solution solution = fixed.outcome().solution();
    if (solution != null) {
      html.append(
          folded(
              "The static binding's candidates",
              Charts.shares(solution.plan().policy())
                  + Tables.chains(solution.plan().policy()).html()));
    }
    for (List<Review.Figures> columns : Tables.sideBySide(study)) {
      html.append(
          element(
              "div",
              Tables.figures(columns).html() + Charts.distributions(columns),
              "class",
              "pair"));
    }
  }

  private static void frontier(Frontier frontier, StringBuilder html) {
    html.append(text("h2", "Frontier")).append(Charts.frontier(frontier));
    for (int k = 0; k < frontier.points().size(); k++) {
      Plan.Solved point = frontier.points().get(k);
      String means =
          Stream.of(frontier.x(), frontier.y())
              .map(axis -> axis.name() + " " + Wording.value(axis, Frontier.mean(point, axis)))
              .collect(Collectors.joining(", "));
      html.append(
          folded(
              "Point " + (k + 1) + ": " + means + ", utility " + Wording.number(point.utility()),
              Charts.shares(point.policy())
                  + Tables.chains(point.policy()).html()
                  + Tables.bindings(point.policy()).html()));
    }
  }

  private static String folded(String summary, String markup) {
    return element("details", text("summary", summary) + markup);
  }
}
