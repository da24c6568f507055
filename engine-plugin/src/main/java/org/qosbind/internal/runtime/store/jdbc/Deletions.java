package org.qosbind.internal.runtime.store.jdbc;

import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;

/**
 * Decides which definitions are deleted. Thread-safe.
 *
 * <p>One that the engine's table lacks may belong to a deployment that is not committed yet. So it
 * counts as deleted only if this node knows that it was committed, or after an hour.
 */
public final class Deletions {
  static final long GRACE_MILLIS = Duration.ofHours(1).toMillis();

  private final Set<String> committed = ConcurrentHashMap.newKeySet();
  private final Map<String, Long> missingSince = new HashMap<>();

  /** Notes that these definitions exist or did. */
  public void witness(Collection<String> definitionIds) {
    committed.addAll(definitionIds);
  }

  /** To be taken before the table is read: one witnessed later may not have been committed then. */
  Set<String> witnessed() {
    return Set.copyOf(committed);
  }

  /** The deleted ones of {@code ids}, given those that the table holds. */
  synchronized Set<String> among(
      Set<String> ids, Set<String> present, Set<String> witnessed, long nowMillis) {
    Set<String> missing = new HashSet<>(ids);
    missing.removeAll(present);
    missingSince.keySet().retainAll(missing);
    Set<String> deleted = new HashSet<>();
    for (String id : missing) {
      long since = missingSince.computeIfAbsent(id, unused -> nowMillis);
      if (witnessed.contains(id) || nowMillis - since > GRACE_MILLIS) {
        deleted.add(id);
      }
    }
    committed.removeAll(witnessed);
    committed.addAll(present);
    return deleted;
  }

  /** The deleted ones of {@code ids}, on any database. */
  public Set<String> askEngine(ProcessEngineConfigurationImpl engine, Set<String> ids) {
    Set<String> witnessed = witnessed();
    Set<String> present =
        engine
            .getCommandExecutorTxRequired()
            .execute(
                context -> {
                  var definitions = context.getProcessDefinitionManager();
                  return ids.stream()
                      .filter(id -> definitions.findLatestProcessDefinitionById(id) != null)
                      .collect(toSet());
                });
    return among(ids, present, witnessed, TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
  }
}
