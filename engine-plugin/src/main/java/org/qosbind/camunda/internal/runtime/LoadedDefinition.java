package org.qosbind.camunda.internal.runtime;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.selector.Selector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The policy in force for one definition, and the selectors that carry it out. Thread-safe; {@link
 * #choose} never waits for a solve.
 */
public final class LoadedDefinition {
  private static final Logger LOG = LoggerFactory.getLogger(LoadedDefinition.class);

  private record BoundTask(Selector<String> selector, Map<String, Choice> choices) {}

  private final PolicySource source;
  private final Map<String, BoundTask> tasks = new HashMap<>();
  private volatile PolicySnapshot policy;

  LoadedDefinition(PolicySource source, PolicySnapshot first, long seed) {
    this.source = source;
    this.policy = first;
    // Split streams are independent, which keeps the tasks' selectors out of step.
    SplittableRandom random = new SplittableRandom(seed);
    source.candidates().forEach((task, candidates) -> bind(task, candidates, random.split()));
    publish(first);
  }

  private void bind(String task, List<Candidate> candidates, SplittableRandom random) {
    if (!candidates.isEmpty()) {
      Map<String, Choice> choices = new HashMap<>();
      candidates.forEach(c -> choices.put(c.id(), new Choice(c.id(), c.endpoint())));
      tasks.put(task, new BoundTask(new Selector<>(random), choices));
    }
  }

  /** Picks the candidate for one call; null if the task has none, as when its service is gone. */
  public @Nullable Choice choose(String taskId) {
    BoundTask task = tasks.get(taskId);
    return task == null ? null : task.choices().get(task.selector().pick());
  }

  public ProcessPolicy policy() {
    return policy;
  }

  PolicySource source() {
    return source;
  }

  /** Plans again if a value has changed since the policy in force was planned. */
  synchronized void refresh() {
    source.next(policy).ifPresent(this::publish);
  }

  private void publish(PolicySnapshot next) {
    tasks.forEach(
        (id, task) -> {
          Map<String, Double> shares = new LinkedHashMap<>(next.shares(id));
          shares.values().removeIf(share -> share <= 0);
          task.selector().publish(shares);
        });
    policy = next;
    String id = Messages.oneLine(next.processDefinitionId());
    String warnings = Messages.oneLine(String.join(" ", next.warnings()));
    if (next.status() == ProcessPolicy.Status.OPTIMAL) {
      LOG.info("{} has a new policy with utility {}. {}", id, next.utility(), warnings);
    } else {
      LOG.warn("{} runs on a {} policy. {}", id, next.status(), warnings);
    }
  }
}
