package org.qosbind.internal.runtime.routing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.graph.Vertex.Kind;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.planning.Substitutes;
import org.qosbind.internal.runtime.policy.DefinitionDocuments;
import org.qosbind.internal.runtime.task.BoundTask;
import org.qosbind.internal.runtime.task.Choice;

/**
 * Picks for an instance that has a binding: its own candidate, or else the substitute that best
 * keeps its promises. See {@link SkipReason} for when it leaves its own.
 */
final class BindingPicker implements Picker {
  private static final Comparator<Substitutes.Verdict> BEST_FIRST =
      Comparator.comparingDouble(Substitutes.Verdict::breach)
          .thenComparingDouble(Substitutes.Verdict::misses)
          .thenComparingDouble(verdict -> -verdict.utility());

  private final RoutingTable table;
  private final DefinitionDocuments documents;
  private final SharePicker shares;
  private final BoundTask task;
  private final InstanceNotes instance;
  private final Map<String, String> binding;
  private final String own;
  private final @Nullable Substitutes judge;

  private BindingPicker(
      RoutingTable table,
      DefinitionDocuments documents,
      SharePicker shares,
      InstanceNotes instance,
      Map<String, String> binding) {
    this.table = table;
    this.documents = documents;
    this.shares = shares;
    this.instance = instance;
    this.binding = binding;
    task = shares.task();
    own = Objects.requireNonNull(binding.get(task.id));
    judge = table.plan().judge();
  }

  /** The shares decide where the instance has no binding and the policy has none to give. */
  static Picker of(
      RoutingTable table, DefinitionDocuments documents, SharePicker shares, CallContext context) {
    if (!table.bindsInstances()) {
      return shares;
    }
    InstanceNotes instance = context.notes();
    Map<String, String> binding = table.bindings().of(instance, table.plan().judge());
    return binding.containsKey(shares.task().id)
        ? new BindingPicker(table, documents, shares, instance, binding)
        : shares;
  }

  @Override
  public @Nullable Choice pick(Kind kind, List<String> failed) {
    task.pool.review(task.now());
    if (kind != Kind.FIRST) {
      return noteDetour(next(kind, failed));
    }
    Choice probe = shares.probe(this::canProbe);
    return shares.started(noteDetour(probe != null ? probe : next(Kind.RETRY, failed)));
  }

  private boolean canProbe(String candidate) {

    if (candidate.equals(own) || judge == null) {
      return candidate.equals(own);
    }
    List<String> otherwise = shares.works(own) ? List.of(own) : shares.working(List.of());
    return otherwise.isEmpty()
        || best(judge, List.of(candidate)).breach() <= best(judge, otherwise).breach();
  }

  private @Nullable Choice next(Kind kind, List<String> failed) {
    if (shares.works(own) && !failed.contains(own)) {
      Choice within = shares.offer(own);
      within = within != null ? within : spill(failed);
      return within != null ? within : shares.send(own);
    }

    List<String> working = shares.working(failed);
    Choice choice =
        judge == null || working.isEmpty()
            ? shares.pick(kind, failed)
            : shares.send(substitute(judge, working, failed));
    if (choice != null && !choice.candidateId().equals(own)) {
      List<String> chosen = List.of(choice.candidateId());
      documents.substituted(judge != null && best(judge, chosen).keepsPromises());
    }
    return choice;
  }

  /** A candidate with room that keeps the instance's promises, if there is one. */
  private @Nullable Choice spill(List<String> failed) {

    List<String> others = new ArrayList<>(shares.working(failed));
    others.removeIf(candidate -> candidate.equals(own) || !task.limits.admits(candidate));
    while (judge != null && !others.isEmpty()) {
      var best = best(judge, others);
      if (!best.keepsPromises()) {
        return null;
      }
      Choice choice = shares.offer(best.candidate());
      if (choice != null) {
        documents.substituted(true);
        return choice;
      }
      others.remove(best.candidate());
    }
    return null;
  }

  /**
   * Limits, and then the planned order, decide among the candidates that do {@code always} no more
   * harm than the best one.
   */
  private String substitute(Substitutes judge, List<String> working, List<String> failed) {
    var best = best(judge, working);
    List<String> admitted = working.stream().filter(task.limits::admits).toList();
    String planned =
        shares.fallbacks().next(failed, (admitted.isEmpty() ? working : admitted)::contains);
    if (planned != null && best(judge, List.of(planned)).breach() <= best.breach()) {
      return planned;
    }
    if (admitted.isEmpty() || admitted.contains(best.candidate())) {
      return best.candidate();
    }
    var within = best(judge, admitted);
    return within.breach() <= best.breach() ? within.candidate() : best.candidate();
  }

  /** The working candidates: the binding's own, then those that best keep the promises. */
  List<String> preferences() {
    List<String> order = new ArrayList<>(shares.working(List.of(own)));

    if (judge != null) {
      order.sort(Comparator.comparing(id -> best(judge, List.of(id)), BEST_FIRST));
    }
    // An instance that began with an ejected candidate was meant to probe it.
    order.add(0, own);
    return order;
  }

  /** A group moves as a whole, so its other tasks are judged with the same candidate. */
  private Substitutes.Verdict best(Substitutes judge, List<String> among) {
    Map<String, List<String>> calls = calls();
    if (shares.peers().isEmpty()) {
      return judge.best(calls, task.id, among);
    }
    List<Substitutes.Verdict> verdicts = new ArrayList<>();
    for (String candidate : among) {
      Map<String, List<String>> moved = new HashMap<>(calls);
      shares.peers().forEach(peer -> moved.put(peer, List.of(candidate)));
      verdicts.add(judge.best(moved, task.id, List.of(candidate)));
    }
    return Collections.min(verdicts, BEST_FIRST);
  }

  /** Notes what later substitutes have to reckon with. */
  private @Nullable Choice noteDetour(@Nullable Choice choice) {
    if (choice == null) {
      return null;
    }
    List<String> had = had(task.id, own, instance.detours());

    // The order of a repeated task's candidates does not matter, so its copies never write one row.
    boolean known =
        (judge == null || judge.repeats(task.id))
            ? had.contains(choice.candidateId())
            : had.get(had.size() - 1).equals(choice.candidateId());
    if (!known) {
      instance.addDetour(new Place(task.id, choice.candidateId()));
      shares.peers().forEach(peer -> instance.addDetour(new Place(peer, choice.candidateId())));
    }
    return choice;
  }

  /** The candidates of each task, oldest first. The policy's stands in for one that is gone. */
  private Map<String, List<String>> calls() {
    Map<String, String> planned = table.bindings().nearest(binding);
    List<Place> detours = instance.detours();
    Map<String, List<String>> calls = new HashMap<>();
    for (BoundTask each : table.definition().tasks().values()) {
      List<String> had = had(each.id, binding.getOrDefault(each.id, ""), detours);
      had.retainAll(each.slots().keySet());
      calls.put(each.id, had.isEmpty() ? List.of(planned.getOrDefault(each.id, "")) : had);
    }
    return calls;
  }

  private static List<String> had(String taskId, String bound, List<Place> detours) {
    List<String> had = new ArrayList<>(List.of(bound));
    detours.stream().filter(d -> d.task().equals(taskId)).forEach(d -> had.add(d.candidate()));
    return had;
  }
}
