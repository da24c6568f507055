package org.qosbind.internal.runtime;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.qosbind.internal.model.SteeredCall;
import org.qosbind.internal.runtime.policy.DefinitionDocuments;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.realised.RealisedSnapshot;
import org.qosbind.internal.runtime.task.BoundTask;

/**
 * A definition's policy at one moment.
 *
 * @param notices warnings about this node's reading of the model and the catalog. They can change
 *     while the policy stays, so they are not part of the record
 */
public record PolicySnapshot(
    String definitionId,
    PolicyRecord record,
    Map<String, BoundTask> tasks,
    List<String> notices,
    Map<String, SteeredCall> steered,
    DefinitionDocuments.Substitutions substitutions,
    RealisedSnapshot realised) {
  /** Every candidate's share, also those of 0. */
  public Map<String, Double> shares(String taskId) {
    BoundTask task = tasks.get(taskId);
    if (task == null) {
      throw new IllegalArgumentException(
          "'" + taskId + "' is no bound task of " + definitionId + ", which has " + tasks.keySet());
    }
    Map<String, Double> planned = record.shares().getOrDefault(taskId, Map.of());
    Map<String, Double> shares = new LinkedHashMap<>();
    task.slots().keySet().forEach(c -> shares.put(c, planned.getOrDefault(c, 0.0)));
    return Collections.unmodifiableMap(shares);
  }

  public List<String> warnings() {
    // A policy that an earlier release stored holds the model's warnings too.
    return Stream.concat(notices.stream(), record.warnings().stream()).distinct().toList();
  }
}
