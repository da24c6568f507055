package org.qosbind.internal.runtime.routing;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.runtime.budget.Charge;

/**
 * What this node remembers of calls that span transactions, by the id that their engine gives them.
 * A rollback takes a stored {@link CallState} back, but not the provider's work. Thread-safe.
 */
public final class CallMemory {
  private static final int REMEMBERED = 10_000;

  /** By id, the last call that was observed here. */
  final Map<String, CallState> ended = bounded();

  /** By id and number. */
  final Map<List<?>, Charge> charges = bounded();

  private static <K, V> Map<K, V> bounded() {
    return Caffeine.newBuilder()
        .maximumSize(REMEMBERED)
        .executor(Runnable::run)
        .<K, V>build()
        .asMap();
  }

  public boolean hasEnded(String id) {
    return ended.containsKey(id);
  }
}
