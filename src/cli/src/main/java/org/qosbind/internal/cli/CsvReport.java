package org.qosbind.internal.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.report.Frontier;
import org.qosbind.internal.study.Study;

/** Prints frontiers for spreadsheets: a row for each share of each point. */
final class CsvReport {
  /** What makes a spreadsheet read a cell as a formula, also in full-width form. */
  private static final Pattern FORMULA =
      Pattern.compile("^[\\s\\p{Z}\"]*[-=+@\\x{FF1D}\\x{FF0B}\\x{FF0D}\\x{FF20}]");

  /** Some locales split cells at a semicolon, which would start a new cell inside a name. */
  private static final Pattern INNER_FORMULA = Pattern.compile("(?<=;)(?=[ \"]*[-=+@])");

  private CsvReport() {}

  static void print(Results results, PrintWriter out) throws IOException {
    CSVFormat csv = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
    List<List<List<String>>> tables = new ArrayList<>();
    results.render(CsvReport::table, tables::add);
    tables.removeIf(List::isEmpty);
    for (int i = 0; i < tables.size(); i++) {
      List<List<String>> table = tables.get(i);
      // All tables have the same header.
      for (List<String> row : table.subList(i == 0 ? 0 : 1, table.size())) {
        csv.printRecord(out, row.toArray());
      }
    }
  }

  /** The header and the rows; nothing without a frontier. */
  private static List<List<String>> table(Study study) {
    Frontier frontier = study.frontier();
    if (frontier == null) {
      return List.of();
    }
    String x = text(frontier.x().name());
    String y = text(frontier.y().name());
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "file", "process", "point", x, y, "utility", "binding", "task", "candidate", "share"));
    for (int k = 0; k < frontier.points().size(); k++) {
      Plan.Solved point = frontier.points().get(k);
      List<String> head =
          List.of(
              text(study.outcome().file()),
              text(requireNonNull(study.outcome().id())),
              String.valueOf(k + 1),
              Numbers.plain(Frontier.mean(point, frontier.x())),
              Numbers.plain(Frontier.mean(point, frontier.y())),
              Numbers.plain(point.utility()));
      for (List<String> tail : shares(point.policy())) {
        rows.add(Stream.concat(head.stream(), tail.stream()).toList());
      }
    }
    return rows;
  }

  private static List<List<String>> shares(Policy policy) {
    List<List<String>> rows = new ArrayList<>();
    for (int k = 0; k < policy.bindings().size(); k++) {
      String number = String.valueOf(k + 1);
      Policy.Binding binding = policy.bindings().get(k);
      binding.choice().forEach((task, id) -> rows.add(row(number, task, id, binding.share())));
    }
    if (rows.isEmpty()) {
      policy
          .shares()
          .forEach((task, mix) -> mix.forEach((id, share) -> rows.add(row("", task, id, share))));
    }
    return rows;
  }

  private static List<String> row(String binding, String task, String candidate, double share) {
    return List.of(binding, text(task), text(candidate), Numbers.plain(share));
  }

  private static String text(String name) {
    String line = INNER_FORMULA.matcher(Text.line(name, Integer.MAX_VALUE)).replaceAll("'");
    return FORMULA.matcher(line).find() ? "'" + line : line;
  }
}
