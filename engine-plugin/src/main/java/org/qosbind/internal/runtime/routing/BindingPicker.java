package org.qosbind.internal.runtime.routing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.planning.Substitutes;
import org.qosbind.internal.runtime.policy.DefinitionDocuments;
import org.qosbind.internal.runtime.replanning.Replanner;

/** Chooses the candidate of one call, for an instance that has a binding. */
public final class BindingPicker implements Chooser {
  private static final Comparator<Substitutes.Verdict> BEST_FIRST =
      Comparator.comparingDouble(Substitutes.Verdict::breach)
          .thenComparingDouble(Substitutes.Verdict::misses)
          .thenComparingDouble(verdict -> -verdict.utility());

  private final Replanner.InForce inForce;
  private final DefinitionDocuments ledger;
  private final BoundTask task;
  private final CallContext instance;
  private final Map<String, String> binding;
  private final String own;

  private BindingPicker(
      Replanner.InForce inForce,
      DefinitionDocuments ledger,
      BoundTask task,
      CallContext instance,
      Map<String, String> binding) {
    this.inForce = inForce;
    this.ledger = ledger;
    this.task = task;
    this.instance = instance;
    this.binding = binding;
    own = Objects.requireNonNull(binding.get(task.id));
  }

  /** The task itself chooses where the instance has no binding and the policy has none to give. */
  public static Chooser of(
      Replanner.InForce inForce, DefinitionDocuments ledger, BoundTask task, CallContext instance) {
    Map<String, String> binding =
        inForce.bindsInstances() ? inForce.bindings().of(instance, inForce.judge()) : Map.of();
    return binding.containsKey(task.id)
        ? new BindingPicker(inForce, ledger, task, instance, binding)
        : task;
  }

  @Override
  public @Nullable Choice choose() {
    Choice probe = task.probe(this::canProbe);
    return task.started(probe != null ? take(probe) : retry(List.of()));
  }

  @Override
  public @Nullable Choice retry(List<String> failed) {
    return next(failed, task::retry);
  }

  @Override
  public @Nullable Choice failover(List<String> failed) {
    return next(failed, task::failover);
  }

  private boolean canProbe(String candidate) {
    Substitutes judge = inForce.judge();
    if (candidate.equals(own) || judge == null) {
      return candidate.equals(own);
    }
    List<String> otherwise = task.works(own) ? List.of(own) : task.working(List.of());
    return otherwise.isEmpty()
        || best(judge, List.of(candidate)).breach() <= best(judge, otherwise).breach();
  }

  private @Nullable Choice next(
      List<String> failed, Function<List<String>, @Nullable Choice> lastResort) {
    if (task.works(own) && !failed.contains(own)) {
      Choice within = task.offer(own);
      within = within != null ? within : spill(failed);
      return take(within != null ? within : task.send(own));
    }
    Substitutes judge = inForce.judge();
    List<String> working = task.working(failed);
    Choice choice =
        judge == null || working.isEmpty()
            ? lastResort.apply(failed)
            : task.send(substitute(judge, working));
    if (choice != null && !choice.candidateId().equals(own)) {
      List<String> chosen = List.of(choice.candidateId());
      ledger.substituted(judge != null && best(judge, chosen).keepsPromises());
    }
    return take(choice);
  }

  /** A candidate with room that keeps the instance's promises, if there is one. */
  private @Nullable Choice spill(List<String> failed) {
    Substitutes judge = inForce.judge();
    List<String> others = new ArrayList<>(task.working(failed));
    others.removeIf(candidate -> candidate.equals(own) || !task.limits.admits(candidate));
    while (judge != null && !others.isEmpty()) {
      var best = best(judge, others);
      if (!best.keepsPromises()) {
        return null;
      }
      Choice choice = task.offer(best.candidate());
      if (choice != null) {
        ledger.substituted(true);
        return choice;
      }
      others.remove(best.candidate());
    }
    return null;
  }

  /** Limits decide among the candidates that do the promises no more harm than the best one. */
  private String substitute(Substitutes judge, List<String> working) {
    var best = best(judge, working);
    List<String> admitted = working.stream().filter(task.limits::admits).toList();
    if (admitted.isEmpty() || admitted.contains(best.candidate())) {
      return best.candidate();
    }
    var within = best(judge, admitted);
    return within.breach() <= best.breach() ? within.candidate() : best.candidate();
  }

  /** The working candidates: the binding's own, then those that best keep the promises. */
  public List<String> preferences() {
    List<String> order = new ArrayList<>(task.working(List.of(own)));
    Substitutes judge = inForce.judge();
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
    if (task.peers().isEmpty()) {
      return judge.best(calls, task.id, among);
    }
    List<Substitutes.Verdict> verdicts = new ArrayList<>();
    for (String candidate : among) {
      Map<String, List<String>> moved = new HashMap<>(calls);
      task.peers().forEach(peer -> moved.put(peer, List.of(candidate)));
      verdicts.add(judge.best(moved, task.id, List.of(candidate)));
    }
    return Collections.min(verdicts, BEST_FIRST);
  }

  /** Notes what later substitutes have to reckon with. */
  private @Nullable Choice take(@Nullable Choice choice) {
    if (choice == null) {
      return null;
    }
    List<String> had = had(task.id, own, instance.detours());
    Substitutes judge = inForce.judge();
    // The order of a repeated task's candidates does not matter, so its copies never write one row.
    boolean known =
        (judge == null || judge.repeats(task.id))
            ? had.contains(choice.candidateId())
            : had.get(had.size() - 1).equals(choice.candidateId());
    if (!known) {
      instance.addDetour(new Place(task.id, choice.candidateId()));
      task.peers().forEach(peer -> instance.addDetour(new Place(peer, choice.candidateId())));
    }
    return choice;
  }

  /** The candidates of each task, oldest first. The policy's stands in for one that is gone. */
  private Map<String, List<String>> calls() {
    Map<String, String> planned = inForce.bindings().nearest(binding);
    List<Place> detours = instance.detours();
    Map<String, List<String>> calls = new HashMap<>();
    for (BoundTask each : inForce.tasks().values()) {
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
