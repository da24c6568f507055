package org.qosbind.internal.runtime.definition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.TaskAnnotations;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.runtime.support.Messages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A definition's conditions and groups. They are taken from the tasks as written, so they also hold
 * for a model that cannot be planned. Thread-safe.
 */
public final class Conditions {
  private static final Logger LOG = LoggerFactory.getLogger(Conditions.class);

  private final String place;
  private final Map<String, Map<String, String>> expressions = new HashMap<>();
  private final Map<String, String> groupOf = new HashMap<>();
  private final Map<String, List<String>> groups = new TreeMap<>();
  private final Set<List<String>> logged = ConcurrentHashMap.newKeySet();

  public Conditions(ParsedDefinition parsed) {
    place = parsed.source().place();
    new TreeMap<>(parsed.annotations()).forEach(this::add);
  }

  private void add(String task, TaskAnnotations notes) {
    Map<String, String> conditions = notes.conditions();
    if (!conditions.isEmpty()) {
      expressions.put(task, conditions);
    }
    String group = notes.group().orElse(null);
    if (group != null) {
      groupOf.put(task, group);
      groups.computeIfAbsent(group, name -> new ArrayList<>()).add(task);
    }
  }

  /** Whether the task has a condition or a group. */
  public boolean govern(String task) {
    return expressions.containsKey(task) || groupOf.containsKey(task);
  }

  /** Null for a candidate that is always eligible. */
  public @Nullable String expression(String task, String candidate) {
    return expressions.getOrDefault(task, Map.of()).get(candidate);
  }

  public @Nullable String group(String task) {
    return groupOf.get(task);
  }

  /** The task that stands for each group, by the group's name. */
  public Map<String, String> leaders() {
    Map<String, String> leaders = new TreeMap<>();
    groups.forEach((name, tasks) -> leaders.put(name, tasks.get(0)));
    return leaders;
  }

  public boolean hasGroups() {
    return !groups.isEmpty();
  }

  /** The tasks that share this task's choice, itself included, in the same order for each. */
  public List<String> members(String task) {
    String group = groupOf.get(task);
    return group == null ? List.of(task) : Objects.requireNonNull(groups.get(group));
  }

  public List<String> peers(String task) {
    return members(task).stream().filter(member -> !member.equals(task)).toList();
  }

  /** Whether the task or one of its peers has a condition. */
  public boolean hasAny(String task) {
    return members(task).stream().anyMatch(expressions::containsKey);
  }

  /** Those of the candidates that have a condition at the task or its peers. */
  public Set<String> conditional(String task, Set<String> candidates) {
    return candidates.stream()
        .filter(id -> members(task).stream().anyMatch(member -> expression(member, id) != null))
        .collect(Collectors.toSet());
  }

  /** How a message about the task starts. */
  public String place(String task) {
    return place + ", task " + Text.quote(task);
  }

  /** Logs a condition's first fault. */
  public void failed(String task, String candidate, String fault) {
    if (logged.add(List.of(task, candidate))) {
      LOG.warn(
          "{}. The candidate is not eligible then; later faults are not logged.",
          Messages.oneLine(place(task) + ", qos.when." + candidate + " " + fault));
    }
  }
}
