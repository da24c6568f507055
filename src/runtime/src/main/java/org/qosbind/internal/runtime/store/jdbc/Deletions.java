package org.qosbind.internal.runtime.store.jdbc;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/**
 * Decides which definitions are deleted. Thread-safe.
 *
 * <p>One that the engine's table lacks may belong to a deployment that is not committed yet. So it
 * counts as deleted only if this node knows that it was committed, or after an hour.
 */
public final class Deletions {
  static final long GRACE_MILLIS = Duration.ofHours(1).toMillis();

  private final Set<String> committed = ConcurrentHashMap.newKeySet();

  @GuardedBy("this")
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

  /** The same, where a function finds those that the engine has. For a store without tables. */
  public Set<String> among(Set<String> ids, UnaryOperator<Set<String>> deployed) {
    Set<String> witnessed = witnessed();
    return among(
        ids, deployed.apply(ids), witnessed, TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
  }
}
