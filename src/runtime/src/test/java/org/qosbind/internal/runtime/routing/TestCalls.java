package org.qosbind.internal.runtime.routing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.task.Choice;

/** Single steps of a call, for tests that play the engine and the providers themselves. */
public final class TestCalls {
  private TestCalls() {}

  /** An instance in memory, without branches. Its conditions are {@code ${true}} or false. */
  public record Instance(
      String id, Map<String, String> binding, List<Place> detours, Map<String, String> pins)
      implements CallContext, InstanceNotes {
    public Instance() {
      this("", new HashMap<>(), new ArrayList<>(), new HashMap<>());
    }

    @Override
    public void bind(Map<String, String> candidates) {
      binding.putAll(candidates);
    }

    @Override
    public void addDetour(Place place) {
      detours.add(place);
    }

    @Override
    public List<String> preferences(String group) {
      return List.of();
    }

    @Override
    public void prefer(String group, List<String> candidates) {
      throw new AssertionError("An instance without branches needs no preferences.");
    }

    @Override
    public InstanceNotes notes() {
      return this;
    }

    @Override
    public Object evaluate(String expression) {
      return expression.equals("${true}");
    }

    @Override
    public String pin(String group) {
      return pins.get(group);
    }

    @Override
    public void pin(String group, String candidate) {
      pins.putIfAbsent(group, candidate);
    }

    @Override
    public boolean canFork() {
      return false;
    }

    @Override
    public CallContext.Branches branches(List<String> tasks) {
      return new CallContext.Branches(false, null);
    }

    @Override
    public boolean isEngineFault(RuntimeException fault) {
      return true;
    }
  }

  /** A first attempt, for a new instance. */
  public static Call call(LoadedDefinition definition, String task) {
    return definition.router().call(task, new Instance(), List.of());
  }

  public static Choice pick(LoadedDefinition definition, String task) {
    return call(definition, task).choice();
  }

  public static Choice retry(LoadedDefinition definition, String task, List<String> failed) {
    return definition.router().call(task, new Instance(), failed).choice();
  }

  /** A call that has its candidate, after others have failed it. */
  public static Call waiting(
      LoadedDefinition definition,
      String task,
      String candidate,
      List<String> failed,
      long pickedAt) {
    CallState state = new CallState(candidate, failed, CallState.Phase.WAITING, 0, pickedAt);
    return definition.router().resume(task, "call", state);
  }

  public static void observe(
      LoadedDefinition definition, String task, String candidate, Observation call) {
    waiting(definition, task, candidate, List.of(), call.startedAt()).record(call);
  }
}
