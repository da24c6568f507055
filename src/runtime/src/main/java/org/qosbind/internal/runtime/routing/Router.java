package org.qosbind.internal.runtime.routing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.SteeredCall;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.budget.Bill;
import org.qosbind.internal.runtime.budget.Budgets;
import org.qosbind.internal.runtime.budget.Payer;
import org.qosbind.internal.runtime.definition.Conditions;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.definition.Events;
import org.qosbind.internal.runtime.meter.Measurements;
import org.qosbind.internal.runtime.meter.MeterBasis;
import org.qosbind.internal.runtime.policy.DefinitionDocuments;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.support.Tuning;
import org.qosbind.internal.runtime.task.BoundDefinition;
import org.qosbind.internal.runtime.task.BoundTask;

/**
 * Where an engine meets one definition on a task's thread. It holds the routing table, and makes
 * the {@link Call}s. Nothing here solves, waits for a solve or uses the store. Thread-safe.
 */
public final class Router {

  public final DefinitionSource source;

  public final DefinitionDocuments documents;
  public final Tuning tuning;
  final CallMemory memory;
  public final Events events;
  final Runnable onUnstored;

  public final TableBuilder tables;

  private volatile RoutingTable table;

  /**
   * Starts with a table that routes nothing.
   *
   * @param onUnstored hears whenever there is something new to store
   */
  public Router(
      BoundDefinition definition,
      DefinitionDocuments documents,
      Tuning tuning,
      CallMemory memory,
      Events events,
      TableBuilder tables,
      Runnable onUnstored) {
    this.documents = documents;
    this.tuning = tuning;
    this.memory = memory;
    this.events = events;
    this.onUnstored = onUnstored;
    source = definition.parsed().source();
    this.tables = tables;
    table = tables.empty(definition);
  }

  public RoutingTable table() {
    return table;
  }

  /** Puts a policy in force. For the sync thread, or before any other thread has this router. */
  public void publish(BoundDefinition definition, PolicyRecord policy, RoutingPlan plan) {

    table = tables.next(definition, policy, plan);
    ProcessModel model = definition.parsed().model();
    documents.instances.measureBy(
        model == null || !tuning.measure()
            ? null
            : new MeterBasis(
                source.id(),
                model,
                Objects.requireNonNullElseGet(plan.problem(), model::problem),
                policy.forecasts(),
                policy.expected()));
  }

  /**
   * Gives a starting instance its binding and its groups' preferences, before it has branches that
   * could disagree. After a fault, its first task binds it.
   *
   * @throws DoomedTransactionException and nothing else
   */
  public void begin(CallContext instance) {
    FaultLog.TASKS.run("bind an instance", () -> table.bindings().begin(instance.notes()));
    beginPart(instance, "");
  }

  /** The same for the groups of the instance whose tasks' paths start with this prefix. */
  public void beginPart(CallContext instance, String prefix) {
    try {
      prefer(table, instance, prefix);
    } catch (DoomedTransactionException e) {
      throw e;
    } catch (RuntimeException e) {
      FaultLog.TASKS.warn("prepare an instance's groups", e);
    }
  }

  private void prefer(RoutingTable now, CallContext instance, String prefix) {
    Conditions conditions = now.definition().conditions();
    if (conditions.hasGroups() && instance.canFork()) {
      conditions
          .leaders()
          .forEach(
              (group, task) -> {
                if (task.startsWith(prefix)
                    && !task.substring(prefix.length()).contains(SteeredCall.SEPARATOR)) {
                  instance
                      .notes()
                      .prefer(group, new CandidateFilter(this, now, task, instance).preferences());
                }
              });
    }
  }

  /**
   * Picks the candidate for a task that starts. Null if it has none, as when its service is gone.
   *
   * @param failedEarlier the candidates that failed in earlier runs of the task's job, oldest first
   * @throws NoEligibleCandidateException if its conditions or its group leave none
   */
  public @Nullable Call call(String task, CallContext context, List<String> failedEarlier) {
    return Call.first(this, task, context, failedEarlier);
  }

  /**
   * A call that began in an earlier transaction, on any node.
   *
   * @param id the same for all attempts of one execution of the task
   */
  public Call resume(String task, String id, CallState stored) {
    return Call.resume(this, task, id, stored);
  }

  /** See {@link Call#timeoutMillis}. */
  public long timeoutMillis(String task, String candidate) {
    BoundTask bound = table.definition().tasks().get(task);
    return bound != null && bound.slots().containsKey(candidate) ? bound.timeout(candidate) : 0;
  }

  /** Notes how often each element ran in one committed transaction. */
  public void count(Map<String, Integer> runs) {
    count("", runs);
  }

  /** The same, for elements whose paths start with this prefix. */
  public void count(String prefix, Map<String, Integer> runs) {
    ProcessModel model = table.definition().parsed().model();
    if (model != null && tuning.measure()) {
      documents.traffic.add(
          counts ->
              runs.forEach(
                  (element, n) -> {
                    if (model.countedElements().contains(prefix + element)) {
                      counts.add(prefix + element, n);
                    }
                  }));
      onUnstored.run();
    }
  }

  /** Notes what one transaction has shown of an instance. */
  public void measured(Measurements shown, boolean leavesWaiting) {
    documents.instances.add(shown, leavesWaiting);
    onUnstored.run();
  }

  /** Whether most failed calls of the task are repeated, so that its plan holds the repeats. */
  public boolean repeats(String task) {
    Problem problem = table.plan().problem();
    return problem != null
        && problem.tasks().stream()
            .anyMatch(t -> t.id().equals(task) && t.retries().after(1) > 0.5);
  }

  /** Whether its policy covers this definition where the call at this path runs it. */
  public boolean steers(String path, String definitionId) {
    SteeredCall call = table.definition().parsed().steered().get(path);
    return call != null && call.definition().id().equals(definitionId);
  }

  /** This definition's budgets, for a step with this path. */
  public Payer payer(String step) {
    return new Payer(budgets(), step, onUnstored);
  }

  /** A call's price here, for this definition's budgets and then those of the others. */
  public Bill bill(String task, String candidate, List<Payer> others) {
    Budgets own = budgets();
    List<Payer> payers =
        own.isEmpty() ? others : Stream.concat(Stream.of(payer(task)), others.stream()).toList();
    return new Bill(payers, attribute -> own.priceOf(task, candidate, attribute));
  }

  Conditions conditions() {
    return table.definition().conditions();
  }

  public Budgets budgets() {
    return table.definition().budgets();
  }

  /** The reported values that the model knows, and that are in range. */
  Map<String, Double> valid(Map<String, Double> reported) {
    ProcessModel model = table.definition().parsed().model();
    Map<String, Double> valid = new HashMap<>();
    for (Map.Entry<String, Double> report : reported.entrySet()) {
      try {
        valid.putAll(model == null ? Map.of() : model.checked(Map.ofEntries(report)).asMap());
      } catch (IllegalArgumentException e) {
        FaultLog.TASKS.warn("take a reported value", String.valueOf(e.getMessage()));
      }
    }
    return valid;
  }
}
