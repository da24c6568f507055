package org.qosbind.internal.cli;

import static org.qosbind.internal.cli.Wording.number;
import static org.qosbind.internal.cli.Wording.percent;
import static org.qosbind.internal.cli.Wording.value;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qosbind.internal.model.text.Endpoints;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.report.Frontier;
import org.qosbind.internal.report.Profile;
import org.qosbind.internal.report.Review;
import org.qosbind.internal.study.Study;

/** The tables of a report, the same in a terminal and on a page. */
final class Tables {
  static final List<String> COLUMNS = List.of("Policy", "Static binding");

  private static final int LONGEST_CHAIN = 6;

  private Tables() {}

  static Table policy(Problem problem, Plan.Solved plan) {
    Table table = new Table("Task", "Visits", "Candidate", "Share", "Endpoint").alignRight(1, 3);
    for (Task task : problem.tasks()) {
      String name = task.id();
      String visits = number(plan.visits().getOrDefault(name, 0.0));
      for (Candidate candidate : task.candidates()) {
        double share = plan.policy().share(task.id(), candidate.id());
        if (share > 0) {
          table.add(
              name, visits, candidate.id(), percent(share), Endpoints.masked(candidate.endpoint()));
          name = "";
          visits = "";
        }
      }
    }
    return table;
  }

  static Table expected(Goals goals, Plan.Solved plan) {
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

  static Table constraints(Plan.Solved plan) {
    Table table = new Table("Constraint", "Bound", "Planned").alignRight(2);
    for (ConstraintState state : plan.constraints()) {
      Constraint constraint = state.constraint();
      table.add(constraint.name(), constraint.text(), value(constraint.attribute(), state.value()));
    }
    return table;
  }

  /** The orders in which tasks try their candidates. The end of a long one is rarely reached. */
  static Table chains(Policy policy) {
    Table table = new Table("Task", "Share", "First", "If it fails").alignRight(1);
    policy
        .chains()
        .forEach(
            (task, chains) -> {
              String name = task;
              for (Policy.Chain chain : chains) {
                List<String> order = chain.order();
                int shown = Math.min(order.size(), LONGEST_CHAIN);
                String more =
                    shown < order.size() ? " and " + (order.size() - shown) + " more" : "";
                table.add(
                    name,
                    percent(chain.share()),
                    order.get(0),
                    String.join(", ", order.subList(1, shown)) + more);
                name = "";
              }
            });
    return table;
  }

  /** A row for each task and a column for each binding, since there are far more tasks. */
  static Table bindings(Policy policy) {
    List<Policy.Binding> bindings = policy.bindings();
    Stream<String> shares = bindings.stream().map(binding -> percent(binding.share()));
    Table table = new Table(row("Binding's share", shares));
    for (String task : bindings.isEmpty() ? Set.<String>of() : policy.shares().keySet()) {
      table.add(row(task, bindings.stream().map(b -> b.choice().getOrDefault(task, ""))));
    }
    return table;
  }

  static Table frontier(Frontier frontier) {
    Attribute x = frontier.x();
    Attribute y = frontier.y();
    Table table =
        new Table("Point", x.name(), y.name(), "Utility", "Policy").alignRight(0, 1, 2, 3);
    for (int k = 0; k < frontier.points().size(); k++) {
      Plan.Solved point = frontier.points().get(k);
      List<String> lines = new ArrayList<>();
      for (Policy.Binding binding : point.policy().bindings()) {
        Stream<String> choices =
            binding.choice().entrySet().stream().map(e -> e.getKey() + ": " + e.getValue());
        wrap(percent(binding.share()) + " of instances take ", choices, lines);
      }
      if (lines.isEmpty()) {
        wrap(
            "",
            point.policy().shares().entrySet().stream()
                .map(t -> Wording.mix(t.getKey(), t.getValue())),
            lines);
      }
      point
          .policy()
          .chains()
          .forEach(
              (task, chains) -> wrap(task + " tries ", chains.stream().map(Tables::order), lines));
      table.add(
          String.valueOf(k + 1),
          value(x, Frontier.mean(point, x)),
          value(y, Frontier.mean(point, y)),
          number(point.utility()),
          lines.get(0));
      lines.stream().skip(1).forEach(line -> table.add("", "", "", "", line));
    }
    return table;
  }

  private static String order(Policy.Chain chain) {
    List<String> shown = chain.order().stream().limit(LONGEST_CHAIN).toList();
    return String.join(", ", shown)
        + (shown.size() < chain.order().size() ? ", ..." : "")
        + " ("
        + percent(chain.share())
        + ")";
  }

  private static void wrap(String lead, Stream<String> parts, List<String> lines) {
    String line = lead;
    String separator = "";
    for (String part : parts.toList()) {
      boolean full = !separator.isEmpty() && line.length() + part.length() > 80;
      if (full) {
        lines.add(line + ";");
      }
      line = full ? "  " + part : line + separator + part;
      separator = "; ";
    }
    lines.add(line);
  }

  /** One constraint's figures, in a column for the policy and one for the static binding. */
  static Table figures(List<Review.Figures> columns) {
    Constraint constraint = columns.get(0).constraint();
    Attribute attribute = constraint.attribute();
    Stream<String> headings = COLUMNS.stream().limit(columns.size());
    Table table =
        new Table(row(constraint.name() + ": " + constraint.text(), headings))
            .alignRight(IntStream.rangeClosed(1, columns.size()).toArray());
    table.add(row("Planned", columns.stream().map(f -> value(attribute, f.state().value()))));
    Map<String, Function<Profile, String>> rows = new LinkedHashMap<>();
    rows.put("Instances that keep it", p -> kept(p, constraint));
    rows.put("Worst deviation", p -> value(attribute, p.worstDeviation(constraint)));
    for (double share : constraint.upper() ? List.of(0.5, 0.9, 0.99) : List.of(0.5, 0.1, 0.01)) {
      rows.put(percent(share) + " quantile", p -> value(attribute, p.quantile(share)));
    }
    rows.put("Figures", p -> p.samples() == 0 ? "exact" : p.samples() + " samples");
    rows.forEach(
        (name, cell) ->
            table.add(
                row(
                    name,
                    columns.stream()
                        .map(f -> f.profile() == null ? "unknown" : cell.apply(f.profile())))));
    String unit = attribute.equals(Attribute.RESPONSE_TIME) ? "ms" : "unit";
    table.add(row("Shadow price, utility per " + unit, columns.stream().map(Tables::price)));
    if (columns.stream().anyMatch(f -> !Double.isNaN(f.loosenedTo()))) {
      table.add(
          row(
              "Priced by loosening to",
              columns.stream()
                  .map(f -> Double.isNaN(f.loosenedTo()) ? "" : value(attribute, f.loosenedTo()))));
    }
    return table;
  }

  private static String kept(Profile profile, Constraint constraint) {
    String error = Numbers.rounded(100 * profile.error(constraint), 2);
    return percent(profile.kept(constraint)) + (profile.samples() == 0 ? "" : " +/- " + error);
  }

  private static String price(Review.Figures figures) {
    return Double.isNaN(figures.price()) ? "unknown" : Numbers.rounded(figures.price(), 4);
  }

  /** The figures of each constraint: the policy's, then the static binding's if there is one. */
  static List<List<Review.Figures>> sideBySide(Study study) {
    List<Review> reviews =
        Stream.of(study, study.fixed())
            .filter(Objects::nonNull)
            .map(Study::review)
            .filter(Objects::nonNull)
            .toList();
    return IntStream.range(0, reviews.isEmpty() ? 0 : reviews.get(0).constraints().size())
        .mapToObj(c -> reviews.stream().map(review -> review.constraints().get(c)).toList())
        .toList();
  }

  private static String[] row(String first, Stream<String> rest) {
    return Stream.concat(Stream.of(first), rest).toArray(String[]::new);
  }
}
