package org.qosbind.internal.runtime.routing;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.planning.Substitutes;
import org.qosbind.internal.policy.Selector;
import org.qosbind.internal.runtime.policy.PolicyRecord.Binding;

/** Deals the bindings of the policy in force out to instances. Thread-safe. */
public final class Bindings {
  private final List<Binding> planned;
  private final Map<String, SharePicker> tasks;
  private final Selector<Map<String, String>> selector;
  private final Map<Place, Map<String, String>> hosts;

  /**
   * The selector outlives the policy, so that deficits carry over.
   *
   * @param hosts for ejected candidates that no planned binding can probe, a binding that can
   */
  Bindings(
      List<Binding> planned,
      Map<String, SharePicker> tasks,
      Selector<Map<String, String>> selector,
      Map<Place, Map<String, String>> hosts) {
    this.planned = planned;
    this.tasks = tasks;
    this.selector = selector;
    this.hosts = hosts;
  }

  boolean isEmpty() {
    return planned.isEmpty();
  }

  /** Gives a starting instance its binding, before it has branches that could race for one. */
  void begin(InstanceNotes instance) {
    if (!isEmpty() && instance.binding().isEmpty()) {
      Map<String, String> host = host();
      instance.bind(host != null ? host : pick());
    }
  }

  private @Nullable Map<String, String> host() {
    for (var host : hosts.entrySet()) {
      SharePicker picker = tasks.get(host.getKey().task());
      if (picker != null && picker.task().claimHost(host.getKey().candidate())) {
        return host.getValue();
      }
    }
    return null;
  }

  /** Until an ejection has led to a new plan, the bindings that avoid it take over. */
  private Map<String, String> pick() {
    boolean noneEjected =
        tasks.values().stream().allMatch(picker -> picker.task().pool.ejected().isEmpty());
    Map<String, String> working = noneEjected ? null : selector.pick(this::works);
    return working != null ? working : selector.pick();
  }

  private boolean works(Map<String, String> binding) {
    return tasks.values().stream()
        .allMatch(picker -> picker.works(binding.getOrDefault(picker.task().id, "")));
  }

  /**
   * An instance's binding. One that began without, or was migrated to other tasks, gets what it
   * lacks. That depends on the instance's id and not on the selector, so its branches agree without
   * a lock.
   */
  Map<String, String> of(InstanceNotes instance, @Nullable Substitutes judge) {
    Map<String, String> binding = instance.binding();
    if (isEmpty() || binding.keySet().containsAll(tasks.keySet())) {
      return binding;
    }
    boolean fresh = binding.keySet().stream().noneMatch(tasks::containsKey);
    Map<String, String> added = new LinkedHashMap<>(fresh ? draw(instance.id()) : nearest(binding));
    added.keySet().removeAll(binding.keySet());
    Map<String, String> whole = new HashMap<>(binding);
    whole.putAll(added);
    if (!fresh && judge != null) {
      added.replaceAll((task, candidate) -> repair(whole, task, candidate, judge));
    }
    instance.bind(added);
    return whole;
  }

  /** Parts of two bindings need not keep the promises together. */
  private String repair(
      Map<String, String> whole, String taskId, String candidate, Substitutes judge) {
    List<String> working = Objects.requireNonNull(tasks.get(taskId)).working(List.of());
    Map<String, List<String>> calls = calls(whole);
    if (working.isEmpty() || judge.best(calls, taskId, List.of(candidate)).keepsPromises()) {
      return candidate;
    }
    String better = judge.best(calls, taskId, working).candidate();
    whole.put(taskId, better);
    return better;
  }

  /** A binding as {@link Substitutes} takes it. */
  public static Map<String, List<String>> calls(Map<String, String> binding) {
    Map<String, List<String>> calls = new HashMap<>();
    binding.forEach((task, candidate) -> calls.put(task, List.of(candidate)));
    return calls;
  }

  private Map<String, String> draw(String instanceId) {
    double left = new SplittableRandom(instanceId.hashCode()).nextDouble();
    for (Binding binding : planned) {
      left -= binding.share();
      if (left < 0) {
        return binding.choice();
      }
    }
    return planned.get(0).choice();
  }

  /** The planned binding that agrees with this one on the most tasks; empty if none is planned. */
  Map<String, String> nearest(Map<String, String> binding) {
    return planned.stream()
        .map(Binding::choice)
        .max(
            Comparator.comparingLong(
                choice -> choice.entrySet().stream().filter(binding.entrySet()::contains).count()))
        .orElse(Map.of());
  }
}
