package org.qosbind.internal.runtime;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.qosbind.camunda.CandidateChange;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.provider.ProviderPool;
import org.qosbind.internal.runtime.provider.ProviderRecord;
import org.qosbind.internal.runtime.provider.ProviderRecord.Note;
import org.qosbind.internal.runtime.provider.ProviderRecord.Update;
import org.qosbind.internal.runtime.routing.BoundTask;
import org.qosbind.internal.runtime.support.Messages;

/** What users can do to one candidate through the API. Thread-safe. */
public final class Steering {

  /** A checked change, which can be previewed or applied. */
  public static final class Change {
    private final String description;
    private final UnaryOperator<ProviderRecord> effect;

    private Change(String description, UnaryOperator<ProviderRecord> effect) {
      this.description = description;
      this.effect = effect;
    }
  }

  private record Entry(
      @Override Instant time,
      @Override String user,
      @Override String taskId,
      @Override String candidateId,
      @Override String description)
      implements CandidateChange {}

  private final LoadedDefinition definition;
  private final BoundTask task;
  private final BoundTask.Slot slot;

  public Steering(LoadedDefinition definition, String taskId, String candidateId) {
    this.definition = definition;
    task = definition.task(taskId);
    BoundTask.Slot found = task.slots().get(candidateId);
    if (found == null) {
      throw new IllegalArgumentException(
          "%s, task '%s': '%s' is no candidate. These are: %s"
              .formatted(definition.source.place(), taskId, candidateId, task.slots().keySet()));
    }
    slot = found;
  }

  /**
   * Sets some of the candidate's values.
   *
   * @param latestVersion of the definition's process; only later ones can declare a newer value
   */
  public Change update(Map<String, Double> values, int latestVersion) {
    Qos declared = slot.candidate().qos();
    Map<String, Update> updates = new HashMap<>();
    List<String> pairs = new ArrayList<>();
    model()
        .checked(values)
        .asMap()
        .forEach(
            (attribute, value) -> {
              Double replaced = declared.has(attribute) ? declared.get(attribute) : null;
              updates.put(
                  attribute, new Update(value, replaced, task.pool.listed ? 0 : latestVersion));
              pairs.add(attribute + " to " + Numbers.plain(value));
            });
    return new Change(
        "set " + (pairs.isEmpty() ? "nothing" : String.join(", ", pairs)),
        record -> record.updated(updates));
  }

  /** Forgets the candidate's updates and estimates. */
  public Change reset() {
    return new Change("reset to the declared values", ProviderRecord::reset);
  }

  public Change drain(boolean drained) {
    boolean another =
        task.slots().values().stream()
            .anyMatch(
                other ->
                    !other.equals(slot)
                        && other.candidate().maxShare() > 0
                        && !task.record(other).drained());
    if (drained && !another) {
      throw new IllegalArgumentException(
          "%s, task '%s': '%s' is the last candidate that takes calls. Restore another first."
              .formatted(definition.source.place(), task.id, slot.candidate().id()));
    }
    return new Change(drained ? "drained" : "restored", record -> record.withDrained(drained));
  }

  /** Stores the change before it returns. */
  public void apply(Change change, DefinitionRegistry binder, String user) {
    Provider provider = task.pool.provider(slot.provider());
    Note note = new Note(binder.clock().millis(), user, change.description);
    binder.commit(
        definition,
        store ->
            provider.document.update(store, record -> change.effect.apply(record).noted(note)));
  }

  /** The policy that the change would lead to. */
  public ProcessPolicy preview(Change change) {
    model();
    ProviderRecord supposed = change.effect.apply(task.record(slot));
    Map<String, BoundTask> tasks = new LinkedHashMap<>(definition.tasks());
    tasks.replaceAll(
        (id, each) ->
            each.pool.equals(task.pool) ? each.supposing(slot.provider(), supposed) : each);
    PolicyRecord record = definition.replanner.preview(tasks);
    return new PolicySnapshot(
        definition.source.id(), record, tasks, List.of(), definition.ledger.substitutions());
  }

  /** The latest changes to the definition's candidates, newest first. */
  public static List<CandidateChange> changes(LoadedDefinition definition) {
    List<CandidateChange> changes = new ArrayList<>();
    Set<ProviderPool> seen = new HashSet<>();
    for (BoundTask task : definition.tasks().values()) {
      if (seen.add(task.pool)) {
        for (BoundTask.Slot slot : task.slots().values()) {
          for (Note note : task.record(slot).notes()) {
            changes.add(
                new Entry(
                    Instant.ofEpochMilli(note.at()),
                    note.user(),
                    task.id,
                    slot.candidate().id(),
                    note.text()));
          }
        }
      }
    }
    changes.sort(Comparator.comparing(CandidateChange::time));
    Collections.reverse(changes);
    return List.copyOf(changes);
  }

  private ProcessModel model() {
    ProcessModel model = definition.blueprint().model();
    if (model == null) {
      throw new IllegalStateException(
          Messages.list(
              definition.source.id() + " cannot be planned", definition.blueprint().mistakes()));
    }
    return model;
  }
}
