package org.qosbind.internal.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.List;
import org.qosbind.internal.model.Entry;
import org.qosbind.internal.model.Finding;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Task;

/** Prints plans for scripts. The field names are fixed. */
final class PlanJson {
  /** Pure ASCII reads the same whatever the console's encoding. */
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private PlanJson() {}

  static void print(List<Entry> entries, PrintWriter out) throws JsonProcessingException {
    ObjectNode root = JSON.createObjectNode();
    ArrayNode processes = root.putArray("processes");
    entries.forEach(entry -> write(entry, processes.addObject()));
    out.println(JSON.writerWithDefaultPrettyPrinter().writeValueAsString(root));
  }

  private static void write(Entry entry, ObjectNode json) {
    json.put("file", entry.file())
        .put("id", entry.id())
        .put("status", Statuses.word(entry.status()));
    Entry.Solution solution = entry.solution();
    if (solution == null) {
      write(entry.errors(), json.putArray("errors"));
    } else {
      write(solution, json);
    }
    write(entry.warnings(), json.putArray("warnings"));
  }

  private static void write(Entry.Solution solution, ObjectNode json) {
    Plan.Solved plan = solution.plan();
    json.put("utility", plan.utility()).put("solveMillis", solution.millis());
    ObjectNode expected = json.putObject("expected");
    plan.expected().forEach((attribute, value) -> put(expected, attribute, value));
    ObjectNode tasks = json.putObject("tasks");
    for (Task task : solution.problem().tasks()) {
      ObjectNode node = tasks.putObject(task.id());
      put(node, "visits", plan.visits().getOrDefault(task.id(), 0.0));
      plan.policy().of(task.id()).forEach(node.putObject("policy")::put);
    }
    ObjectNode constraints = json.putObject("constraints");
    for (ConstraintState state : plan.constraints()) {
      ObjectNode node = constraints.putObject(state.constraint().name());
      put(node.put("text", state.constraint().text()), "value", state.value());
    }
  }

  private static void write(List<Finding> findings, ArrayNode json) {
    findings.forEach(finding -> json.add(finding.toString()));
  }

  /** JSON has no infinity, which is the least throughput of no tasks. */
  private static void put(ObjectNode json, String name, double value) {
    json.put(name, Double.isFinite(value) ? Double.valueOf(value) : null);
  }
}
