package org.qosbind.internal.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.qosbind.Status;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.report.Frontier;
import org.qosbind.internal.report.Profile;
import org.qosbind.internal.report.Review;
import org.qosbind.internal.study.PlanOutcome;
import org.qosbind.internal.study.Study;

/** Prints studies for scripts. The field names are fixed. */
final class JsonReport {
  /** Pure ASCII reads the same whatever the console's encoding. */
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .build();

  private static final List<Double> QUANTILES = List.of(0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999);

  private JsonReport() {}

  /** The {@code warnings} are those of files without an entry. */
  static void print(Results results, List<Finding> warnings, PrintWriter out) throws IOException {
    ObjectNode root = JSON.createObjectNode();
    results.render(JsonReport::entry, root.putArray("processes")::addRawValue);
    if (!warnings.isEmpty()) {
      write(warnings, root.putArray("warnings"));
    }
    JSON.writerWithDefaultPrettyPrinter().writeValue(out, root);
    out.println();
  }

  private static RawValue entry(Study study) {
    ObjectNode json = JSON.createObjectNode();
    write(study, json.put("file", study.outcome().file()).put("id", study.outcome().id()));
    write(study.outcome().warnings(), json.putArray("warnings"));
    try {
      String text = JSON.writerWithDefaultPrettyPrinter().writeValueAsString(json);
      return new RawValue(text.replace("\n", "\n  "));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void write(Study study, ObjectNode json) {
    PlanOutcome outcome = study.outcome();
    json.put("status", Wording.status(outcome.status()));
    PlanOutcome.Solution solution = outcome.solution();
    if (solution == null) {
      if (outcome.status() == Status.INFEASIBLE) {
        json.put("proved", outcome.proved());
      }
      write(outcome.errors(), json.putArray("errors"));
    } else if (study.frontier() != null) {
      write(study.frontier(), json);
    } else {
      json.put("method", Approach.name(solution.method()))
          .put("rounds", solution.rounds())
          .put("gap", solution.plan().gap())
          .put("solveMillis", solution.millis());
      write(solution.plan(), json);
      CapacityUse.of(solution).forEach(use -> write(use, json.withArray("capacities").addObject()));
      write(Restrictions.of(solution.problem()), json);
    }
    if (study.review() != null) {
      for (Review.Figures figures : study.review().constraints()) {
        write(figures, (ObjectNode) json.get("constraints").get(figures.constraint().name()));
      }
    }
    if (study.fixed() != null) {
      PlanOutcome.Solution fixed = study.fixed().outcome().solution();
      put(json, "staticUtility", fixed == null ? Double.NaN : fixed.plan().utility());
      write(study.fixed(), json.putObject("static"));
    }
  }

  private static void write(Plan.Solved plan, ObjectNode json) {
    json.put("utility", plan.utility());
    ObjectNode expected = json.putObject("expected");
    plan.expected().forEach((attribute, value) -> put(expected, attribute, value));
    ObjectNode tasks = json.putObject("tasks");
    for (String task : plan.policy().shares().keySet()) {
      ObjectNode node = tasks.putObject(task);
      put(node, "visits", plan.visits().getOrDefault(task, 0.0));
      plan.policy().of(task).forEach(node.putObject("policy")::put);
      for (Policy.Chain chain : plan.policy().chains().getOrDefault(task, List.of())) {
        ObjectNode one = node.withArray("chains").addObject().put("share", chain.share());
        chain.order().forEach(one.putArray("order")::add);
      }
    }
    if (!plan.policy().bindings().isEmpty()) {
      ArrayNode bindings = json.putArray("bindings");
      for (Policy.Binding binding : plan.policy().bindings()) {
        ObjectNode node = bindings.addObject().put("share", binding.share());
        binding.choice().forEach(node.putObject("choice")::put);
      }
    }
    ObjectNode constraints = json.putObject("constraints");
    for (ConstraintState state : plan.constraints()) {
      ObjectNode node = constraints.putObject(state.constraint().name());
      put(node.put("text", state.constraint().text()), "value", state.value());
    }
  }

  private static void write(Review.Figures figures, ObjectNode json) {
    put(json, "shadowPrice", figures.price());
    put(json, "loosenedTo", figures.loosenedTo());
    Profile profile = figures.profile();
    if (profile == null) {
      return;
    }
    Constraint constraint = figures.constraint();
    json.put("exact", profile.samples() == 0)
        .put("samples", profile.samples())
        .put("kept", profile.kept(constraint))
        .put("keptError", profile.error(constraint));
    put(json, "worst", profile.worst(constraint));
    put(json, "worstDeviation", profile.worstDeviation(constraint));
    ObjectNode quantiles = json.putObject("quantiles");
    QUANTILES.forEach(share -> put(quantiles, Numbers.plain(share), profile.quantile(share)));
    ArrayNode histogram = json.putArray("histogram");
    for (Profile.Bin bin : profile.histogram()) {
      histogram.addObject().put("from", bin.from()).put("to", bin.to()).put("share", bin.share());
    }
  }

  private static void write(CapacityUse use, ObjectNode json) {
    json.put("candidate", use.capacity().candidate());
    use.capacity().tasks().forEach(json.putArray("tasks")::add);
    json.put("perSecond", use.capacity().perSecond()).put("used", use.used());
  }

  private static void write(Restrictions restrictions, ObjectNode json) {
    if (!restrictions.groups().isEmpty()) {
      ObjectNode groups = json.putObject("groups");
      restrictions.groups().forEach((name, tasks) -> tasks.forEach(groups.putArray(name)::add));
    }
    for (Restrictions.Condition c : restrictions.conditions()) {
      json.withArray("conditions")
          .addObject()
          .put("task", c.task())
          .put("candidate", c.candidate())
          .put("eligible", c.eligible());
    }
  }

  private static void write(Frontier frontier, ObjectNode json) {
    json.put("gap", frontier.gap());
    json.putArray("between").add(frontier.x().name()).add(frontier.y().name());
    ArrayNode points = json.putArray("points");
    frontier.points().forEach(point -> write(point, points.addObject()));
  }

  private static void write(List<Finding> findings, ArrayNode json) {
    findings.forEach(finding -> json.add(finding.toString()));
  }

  /** JSON has no infinity, which is the least throughput of no tasks. */
  private static void put(ObjectNode json, String name, double value) {
    json.put(name, Double.isFinite(value) ? Double.valueOf(value) : null);
  }
}
