package org.qosbind.internal.runtime;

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
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.provider.ProviderPool;
import org.qosbind.internal.runtime.provider.ProviderRecord;
import org.qosbind.internal.runtime.provider.ProviderRecord.Note;
import org.qosbind.internal.runtime.provider.ProviderRecord.Update;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.support.Messages;
import org.qosbind.internal.runtime.task.BoundTask;

/** What users can do to one candidate through the API. Thread-safe. */
public final class Steering {

  /** A checked change, which can be previewed or applied. */
  public record Change(String description, UnaryOperator<ProviderRecord> effect, boolean drains) {}

  /** A change that was made. */
  public record Entry(String taskId, String candidateId, Note note) {}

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
              .formatted(definition.source().place(), taskId, candidateId, task.slots().keySet()));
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
        record -> record.updated(updates),
        false);
  }

  /** Forgets the candidate's updates and estimates. */
  public Change reset() {
    return new Change("reset to the declared values", ProviderRecord::reset, false);
  }

  public Change drain(boolean drained) {
    if (drained) {
      requireAnother(Set.of());
    }
    return new Change(
        drained ? "drained" : "restored", record -> record.withDrained(drained), drained);
  }

  /** Throws unless another candidate takes calls, and is not about to be drained. */
  private void requireAnother(Set<String> claimed) {
    if (task.slots().values().stream()
        .noneMatch(
            other ->
                !other.equals(slot)
                    && other.candidate().maxShare() > 0
                    && !task.record(other).drained()
                    && !claimed.contains(other.provider()))) {
      throw new IllegalArgumentException(
          "%s, task '%s': '%s' is the last candidate that takes calls. Restore another first."
              .formatted(definition.source().place(), task.id, slot.candidate().id()));
    }
  }

  /** Stores the change before it returns. */
  public void apply(Change change, QosRuntime runtime, String user) {
    Note note = new Note(runtime.tuning.clock().millis(), user, change.description);
    runtime.sync.commit(
        definition,
        store -> {
          if (change.drains) {
            claimDrain(store, note.at());
          }
          try {
            task.pool
                .provider(slot.provider())
                .document()
                .update(store, record -> change.effect.apply(record).noted(note));
          } finally {
            if (change.drains) {
              FaultLog.BACKGROUND.run(
                  "drop its claim to a drain",
                  () -> task.pool.drains.release(store, slot.provider()));
            }
          }
        });
  }

  private void claimDrain(Store store, long now) {
    task.pool.drains.claim(
        store,
        slot.provider(),
        now,
        claimed -> {
          DocumentScope.load(store, List.of(task.pool));
          requireAnother(claimed);
        });
  }

  /** The policy that the change would lead to. */
  public PolicySnapshot preview(Change change) {
    model();
    ProviderRecord supposed = change.effect.apply(task.record(slot));
    UnaryOperator<BoundTask> supposing =
        each -> each.pool.equals(task.pool) ? each.supposing(slot.provider(), supposed) : each;
    Map<String, BoundTask> tasks = new LinkedHashMap<>(definition.tasks());
    tasks.replaceAll((id, each) -> supposing.apply(each));
    PolicyRecord record = definition.replanner.preview(supposing);
    return new PolicySnapshot(
        definition.source().id(),
        record,
        tasks,
        List.of(),
        definition.parsed().steered(),
        definition.documents.substitutions(),
        definition.documents.instances.realised().with(definition.router().budgets().standings()));
  }

  /** The latest changes to the definition's candidates, newest first. */
  public static List<Entry> changes(LoadedDefinition definition) {
    List<Entry> changes = new ArrayList<>();
    Set<ProviderPool> seen = new HashSet<>();
    for (BoundTask task : definition.tasks().values()) {
      if (seen.add(task.pool)) {
        for (BoundTask.Slot slot : task.slots().values()) {
          for (Note note : task.record(slot).notes()) {
            changes.add(new Entry(task.id, slot.candidate().id(), note));
          }
        }
      }
    }
    changes.sort(Comparator.comparingLong(entry -> entry.note.at()));
    Collections.reverse(changes);
    return List.copyOf(changes);
  }

  private ProcessModel model() {
    ProcessModel model = definition.parsed().model();
    if (model == null) {
      throw new IllegalStateException(
          Messages.list(
              definition.source().id() + " cannot be planned", definition.parsed().mistakes()));
    }
    return model;
  }
}
