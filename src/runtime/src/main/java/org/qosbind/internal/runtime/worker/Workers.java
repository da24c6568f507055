package org.qosbind.internal.runtime.worker;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.qosbind.internal.runtime.support.Tuning;

/** What one node knows of the engine's workers, and of the tasks open with them. Thread-safe. */
public final class Workers {
  /** A bound task of one definition. */
  public record Key(String definitionId, String task) {}

  public final BatchTimer batches = new BatchTimer();
  public final UnpolledTopics topics = new UnpolledTopics();

  /** They outlast their definition's eviction, as its tasks do. */
  public final Map<Key, TaskWatch> watches = new ConcurrentHashMap<>();

  private final Tuning tuning;

  public Workers(Tuning tuning) {
    this.tuning = tuning;
  }

  public TaskWatch watch(Key key) {
    return watches.computeIfAbsent(key, task -> new TaskWatch(task.toString(), topics, tuning));
  }

  public long now() {
    return tuning.clock().millis();
  }
}
