package org.qosbind.internal.runtime;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.internal.runtime.policy.DefinitionDocuments;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.BoundTask;

/** A policy as the API shows it. */
final class PolicySnapshot implements ProcessPolicy {
  private final String id;
  private final PolicyRecord record;
  private final Map<String, BoundTask> tasks;
  private final List<String> warnings;
  private final DefinitionDocuments.Substitutions substitutions;

  /** The notices are about this node alone, so they are not part of the record. */
  PolicySnapshot(
      String id,
      PolicyRecord record,
      Map<String, BoundTask> tasks,
      List<String> notices,
      DefinitionDocuments.Substitutions substitutions) {
    this.substitutions = substitutions;
    this.id = id;
    this.record = record;
    this.tasks = tasks;
    warnings = Stream.concat(record.warnings().stream(), notices.stream()).toList();
  }

  @Override
  public String processDefinitionId() {
    return id;
  }

  @Override
  public long version() {
    return record.version();
  }

  @Override
  public Status status() {
    return record.status();
  }

  @Override
  public Set<String> tasks() {
    return Collections.unmodifiableSet(tasks.keySet());
  }

  @Override
  public Map<String, Double> shares(String taskId) {
    BoundTask task = tasks.get(taskId);
    if (task == null) {
      throw new IllegalArgumentException(
          "'" + taskId + "' is no bound task of " + id + ", which has " + tasks());
    }
    Map<String, Double> planned = record.shares().getOrDefault(taskId, Map.of());
    Map<String, Double> shares = new LinkedHashMap<>();
    task.slots().keySet().forEach(c -> shares.put(c, planned.getOrDefault(c, 0.0)));
    return Collections.unmodifiableMap(shares);
  }

  @Override
  public double utility() {
    return status() == Status.FALLBACK ? Double.NaN : record.utility();
  }

  @Override
  public List<ProcessPolicy.Binding> bindings() {
    return List.copyOf(record.bindings());
  }

  @Override
  public double gap() {
    return status() == Status.FALLBACK ? Double.NaN : record.gap();
  }

  @Override
  public long substitutions() {
    return substitutions.calls();
  }

  @Override
  public long breachingSubstitutions() {
    return substitutions.broken();
  }

  @Override
  public Map<String, Double> expected() {
    return record.expected();
  }

  @Override
  public List<ProcessPolicy.ConstraintState> constraints() {
    return List.copyOf(record.constraints());
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return id + ", policy " + version() + ", " + status() + ": " + record.shares();
  }
}
