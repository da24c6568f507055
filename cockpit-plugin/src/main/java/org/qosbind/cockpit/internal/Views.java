package org.qosbind.cockpit.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.camunda.bpm.engine.repository.ProcessDefinition;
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
    CallTree tree = new CallTree(access.definitions(), policy);
    List<CandidateChange> changes =
        access.api().changes(id).stream().filter(change -> tree.mayRead(change.taskId())).toList();
    List<PolicyChange> history = new ArrayList<>(access.api().history(id));
    Collections.reverse(history);
    ObjectNode json =
        JSON.objectNode().put("processDefinitionId", id).put("canChange", access.canChange());
    json.set("policy", policy(policy));
    json.set("tasks", array(policy.tasks(), task -> task(access, policy, tree, task)));
    json.set(
        "steered",
        array(
            policy.steered().entrySet(),
            call -> call(access, tree, call.getKey(), call.getValue())));
    json.set("callers", callers(access, policy));
    json.set("elementNames", elementNames(tree, policy));
    json.set("budgets", array(access.api().budgets(id), budget -> budget(access, budget)));
    json.set("history", array(history, Views::policyChange));
    json.set("changes", array(changes, Views::candidateChange));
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

  private static JsonNode task(Access access, ProcessPolicy policy, CallTree tree, String task) {
    Map<String, Double> shares = policy.shares(task);
    List<CandidateState> candidates = access.api().candidates(access.id(), task);
    boolean readable = tree.mayRead(task);
    return JSON.objectNode()
        .put("id", task)
        .put("name", tree.name(task))
        .put("call", tree.call(task))
        .put("canChange", tree.mayChange(task))
        .set(
            "candidates",
            array(candidates, c -> candidate(c, shares.getOrDefault(c.id(), 0.0), readable)));
  }

  /** A call activity of the tree, with the process at its other end. */
  private static ObjectNode call(Access access, CallTree tree, String path, String otherEnd) {
    ObjectNode json = JSON.objectNode().put("path", path);
    json.set("names", array(tree.names(path), JSON::textNode));
    json.set(
        "process",
        access.definitions().readable(otherEnd).map(Views::process).orElse(JSON.nullNode()));
    return json;
  }

  private static JsonNode process(ProcessDefinition definition) {
    return JSON.objectNode()
        .put("id", definition.getId())
        .put("key", definition.getKey())
        .put("name", definition.getName())
        .put("version", definition.getVersion());
  }

  /** One entry for each call activity through which another policy steers this definition. */
  private static JsonNode callers(Access access, ProcessPolicy own) {
    record Caller(ProcessDefinition definition, ProcessPolicy policy) {}
    List<Caller> callers = new ArrayList<>();
    for (ProcessPolicy policy : access.api().callers(access.id())) {
      access
          .definitions()
          .readable(policy.processDefinitionId())
          .ifPresent(definition -> callers.add(new Caller(definition, policy)));
    }
    callers.sort(
        Comparator.comparing((Caller caller) -> caller.definition().getKey())
            .thenComparingInt(caller -> -caller.definition().getVersion()));
    ArrayNode json = JSON.arrayNode();
    for (Caller caller : callers) {
      ProcessPolicy policy = caller.policy();
      CallTree tree = new CallTree(access.definitions(), policy);
      policy
          .steered()
          .forEach(
              (path, called) -> {
                if (called.equals(access.id())) {
                  json.add(
                      call(access, tree, path, policy.processDefinitionId())
                          .set("shares", sharesUnder(access, own, policy, path)));
                }
              });
    }
    return json;
  }

  private static JsonNode sharesUnder(
      Access access, ProcessPolicy own, ProcessPolicy caller, String call) {
    ObjectNode json = JSON.objectNode();
    for (String task : own.tasks()) {
      String path = CallTree.path(call, task);
      if (caller.tasks().contains(path)) {
        Map<String, Double> planned = caller.shares(path);
        ObjectNode shares = json.putObject(task);
        for (CandidateState candidate :
            access.api().candidates(caller.processDefinitionId(), path)) {
          shares
              .putObject(candidate.id())
              .put("plannedShare", finite(planned.getOrDefault(candidate.id(), 0.0)))
              .put("realisedShare", finite(candidate.realisedShare()));
        }
      }
    }
    return json;
  }

  /** Time and money also go to steps that are not among the bound tasks. */
  private static JsonNode elementNames(CallTree tree, ProcessPolicy policy) {
    ObjectNode names = JSON.objectNode();
    policy.constraints().stream()
        .flatMap(constraint -> constraint.realised().parts().stream())
        .map(Realised.Part::element)
        .filter(element -> !element.isEmpty())
        .distinct()
        .forEach(element -> names.put(element, tree.name(element)));
    return names;
  }

  private static JsonNode candidate(
      CandidateState candidate, double plannedShare, boolean withEndpoint) {
    ObjectNode json =
        JSON.objectNode()
            .put("id", candidate.id())
            .put("endpoint", withEndpoint ? candidate.endpoint() : null)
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

  private static JsonNode budget(Access access, BudgetState budget) {
    ArrayNode parts = JSON.arrayNode();
    double others = 0;
    for (Map.Entry<String, Double> part : budget.spentByProcess().entrySet()) {
      Optional<ProcessDefinition> spender =
          access.definitions().latest(part.getKey(), access.definition().getTenantId());
      if (spender.isPresent()) {
        parts
            .addObject()
            .put("spent", finite(part.getValue()))
            .set("process", process(spender.get()));
      } else {
        others += part.getValue();
      }
    }
    return JSON.objectNode()
        .put("name", budget.name())
        .put("attribute", budget.attribute())
        .put("period", budget.period().name())
        .put("periodStart", budget.periodStart().toString())
        .put("periodEnd", budget.periodEnd().toString())
        .put("limit", finite(budget.limit()))
        .put("spent", finite(budget.spent()))
        .put("projected", finite(budget.projected()))
        .put("excess", finite(budget.excess()))
        .put("sharedAs", budget.sharedAs().orElse(null))
        .put("spentByOthers", finite(others))
        .set("spentByProcess", parts);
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
