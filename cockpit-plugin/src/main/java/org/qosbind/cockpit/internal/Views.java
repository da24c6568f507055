package org.qosbind.cockpit.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.camunda.bpm.model.bpmn.instance.FlowElement;
import org.camunda.bpm.model.xml.instance.ModelElementInstance;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.BudgetState;
import org.qosbind.camunda.CandidateChange;
import org.qosbind.camunda.CandidateState;
import org.qosbind.camunda.PolicyChange;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.Realised;

/** Writes the API's state as the JSON that docs/cockpit-api.md describes. */
final class Views {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private Views() {}

  static JsonNode overview(Access access) {
    String id = access.id();
    ProcessPolicy policy = access.policy();
    BpmnModelInstance model = access.engine().getRepositoryService().getBpmnModelInstance(id);
    List<PolicyChange> history = new ArrayList<>(access.api().history(id));
    Collections.reverse(history);
    ObjectNode json =
        JSON.objectNode().put("processDefinitionId", id).put("canChange", access.canChange());
    json.set("policy", policy(policy));
    json.set("tasks", array(policy.tasks(), task -> task(access, policy, task, name(model, task))));
    json.set("elementNames", elementNames(model, policy));
    json.set("budgets", array(access.api().budgets(id), Views::budget));
    json.set("history", array(history, Views::policyChange));
    json.set("changes", array(access.api().changes(id), Views::candidateChange));
    return json;
  }

  static JsonNode preview(ProcessPolicy policy) {
    return JSON.objectNode().set("policy", policy(policy));
  }

  private static JsonNode policy(ProcessPolicy policy) {
    ObjectNode json =
        JSON.objectNode()
            .put("version", policy.version())
            .put("status", policy.status().name())
            .put("utility", finite(policy.utility()))
            .put("gap", finite(policy.gap()))
            .put("substitutions", policy.substitutions())
            .put("breachingSubstitutions", policy.breachingSubstitutions());
    json.set("warnings", array(policy.warnings(), JSON::textNode));
    json.set("expected", numbers(policy.expected()));
    json.set("realised", numbers(policy.realised()));
    ObjectNode shares = json.putObject("shares");
    policy.tasks().forEach(task -> shares.set(task, numbers(policy.shares(task))));
    ObjectNode fallbacks = json.putObject("fallbacks");
    policy
        .tasks()
        .forEach(task -> fallbacks.set(task, array(policy.fallbacks(task), Views::chain)));
    json.set("constraints", array(policy.constraints(), Views::constraint));
    json.set("bindings", array(policy.bindings(), Views::binding));
    return json;
  }

  private static JsonNode constraint(ProcessPolicy.ConstraintState constraint) {
    return JSON.objectNode()
        .put("name", constraint.name())
        .put("text", constraint.text())
        .put("bound", finite(constraint.bound()))
        .put("value", finite(constraint.value()))
        .put("holds", constraint.holds())
        .put("shadowPrice", finite(constraint.shadowPrice()))
        .set("realised", realised(constraint.realised()));
  }

  private static JsonNode realised(Realised realised) {
    return JSON.objectNode()
        .put("state", realised.state().name())
        .put("value", finite(realised.value()))
        .put("uncertainty", finite(realised.uncertainty()))
        .put("instances", realised.instances())
        .put("unfinished", realised.unfinished())
        .put("shareWithin", finite(realised.shareWithin()))
        .put("since", realised.since().map(Instant::toString).orElse(null))
        .set("parts", array(realised.parts(), Views::part));
  }

  private static JsonNode part(Realised.Part part) {
    return JSON.objectNode()
        .put("kind", part.kind().name())
        .put("element", part.element())
        .put("value", finite(part.value()));
  }

  private static JsonNode chain(ProcessPolicy.Chain chain) {
    return JSON.objectNode()
        .put("share", finite(chain.share()))
        .set("order", array(chain.order(), JSON::textNode));
  }

  private static JsonNode binding(ProcessPolicy.Binding binding) {
    ObjectNode json = JSON.objectNode().put("share", finite(binding.share()));
    ObjectNode choice = json.putObject("choice");
    binding.choice().forEach(choice::put);
    return json;
  }

  private static JsonNode task(
      Access access, ProcessPolicy policy, String task, @Nullable String name) {
    Map<String, Double> shares = policy.shares(task);
    List<CandidateState> candidates = access.api().candidates(access.id(), task);
    return JSON.objectNode()
        .put("id", task)
        .put("name", name)
        .set("candidates", array(candidates, c -> candidate(c, shares.getOrDefault(c.id(), 0.0))));
  }

  /** Time and money also go to steps that are not among the bound tasks. */
  private static JsonNode elementNames(BpmnModelInstance model, ProcessPolicy policy) {
    ObjectNode names = JSON.objectNode();
    policy.constraints().stream()
        .flatMap(constraint -> constraint.realised().parts().stream())
        .map(Realised.Part::element)
        .filter(element -> !element.isEmpty())
        .distinct()
        .forEach(element -> names.put(element, name(model, element)));
    return names;
  }

  private static @Nullable String name(BpmnModelInstance model, String id) {
    // All threads share the engine's cached model, and a DOM is not safe even for readers.
    synchronized (model) {
      ModelElementInstance element = model.getModelElementById(id);
      return element instanceof FlowElement named ? named.getName() : null;
    }
  }

  private static JsonNode candidate(CandidateState candidate, double plannedShare) {
    ObjectNode json =
        JSON.objectNode()
            .put("id", candidate.id())
            .put("endpoint", candidate.endpoint())
            .put("plannedShare", finite(plannedShare))
            .put("realisedShare", finite(candidate.realisedShare()))
            .put("calls", candidate.calls())
            .put("failures", candidate.failures())
            .put("excessCalls", candidate.excessCalls())
            .put("ejected", candidate.ejected())
            .put("drained", candidate.drained());
    json.set("declared", numbers(candidate.declared()));
    json.set("current", numbers(candidate.current()));
    return json;
  }

  private static JsonNode budget(BudgetState budget) {
    return JSON.objectNode()
        .put("name", budget.name())
        .put("attribute", budget.attribute())
        .put("period", budget.period().name())
        .put("periodStart", budget.periodStart().toString())
        .put("periodEnd", budget.periodEnd().toString())
        .put("limit", finite(budget.limit()))
        .put("spent", finite(budget.spent()))
        .put("projected", finite(budget.projected()))
        .put("excess", finite(budget.excess()));
  }

  private static JsonNode policyChange(PolicyChange change) {
    return JSON.objectNode()
        .put("version", change.version())
        .put("time", change.time().toString())
        .put("reason", change.reason());
  }

  private static JsonNode candidateChange(CandidateChange change) {
    return JSON.objectNode()
        .put("time", change.time().toString())
        .put("user", change.user())
        .put("taskId", change.taskId())
        .put("candidateId", change.candidateId())
        .put("description", change.description());
  }

  private static JsonNode numbers(Map<String, Double> values) {
    ObjectNode json = JSON.objectNode();
    values.forEach((name, value) -> json.put(name, finite(value)));
    return json;
  }

  private static <T> ArrayNode array(Collection<T> items, Function<T, JsonNode> view) {
    return JSON.arrayNode().addAll(items.stream().map(view).toList());
  }

  /** JSON has neither NaN nor infinity. */
  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? Double.valueOf(value) : null;
  }
}
