package org.qosbind.camunda.internal.runtime;

import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.qosbind.camunda.internal.runtime.ProviderRecord.Update;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.problem.Qos;

/** The changes that users make through the API. Each is stored before it returns. Thread-safe. */
public final class Steering {
  private final Binder binder;

  public Steering(Binder binder) {
    this.binder = binder;
  }

  /**
   * Sets some of a candidate's values.
   *
   * @param latestVersion of the definition's process; only later ones can declare a newer value
   */
  public void update(
      LoadedDefinition definition,
      String taskId,
      String candidateId,
      Map<String, Double> values,
      int latestVersion) {
    ProcessModel model = definition.blueprint().model();
    if (model == null) {
      throw new IllegalStateException(
          Messages.list(
              definition.source.id() + " cannot be planned", definition.blueprint().mistakes()));
    }
    BoundTask task = definition.task(taskId);
    Qos declared = slot(definition, task, candidateId).candidate().qos();
    Map<String, Update> updates = new HashMap<>();
    model
        .checked(values)
        .asMap()
        .forEach(
            (attribute, value) -> {
              Double replaced = declared.has(attribute) ? declared.get(attribute) : null;
              updates.put(
                  attribute, new Update(value, replaced, task.roster.listed ? 0 : latestVersion));
            });
    change(definition, task, candidateId, record -> record.updated(updates));
  }

  /** Forgets a candidate's updates and estimates. */
  public void reset(LoadedDefinition definition, String taskId, String candidateId) {
    change(definition, definition.task(taskId), candidateId, ProviderRecord::reset);
  }

  private void change(
      LoadedDefinition definition,
      BoundTask task,
      String candidateId,
      UnaryOperator<ProviderRecord> change) {
    Provider provider = task.roster.provider(slot(definition, task, candidateId).provider());
    binder.commit(definition, store -> provider.cell.update(store, change));
  }

  private static BoundTask.Slot slot(LoadedDefinition definition, BoundTask task, String id) {
    BoundTask.Slot slot = task.slots().get(id);
    if (slot == null) {
      throw new IllegalArgumentException(
          "%s, task '%s': '%s' is no candidate. These are: %s"
              .formatted(definition.source.place(), task.id, id, task.slots().keySet()));
    }
    return slot;
  }
}
