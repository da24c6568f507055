package org.qosbind.internal.runtime.budget;

import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.qosbind.internal.planning.SpendingRange;
import org.qosbind.internal.runtime.definition.DefinitionSource;

/**
 * The processes that share one account of a named budget, each as its newest version states it.
 * Stored as JSON, so its components' names are a format.
 */
record Members(Map<String, Member> byKey) {
  static final Members NONE = new Members(Map.of());

  /** A later version without annotations is never loaded, so only silence tells of it. */
  private static final long LAPSE_MILLIS = Duration.ofDays(35).toMillis();

  private static final long NEVER = -1;

  /**
   * One process.
   *
   * @param rate its declared instances per second; 0 if it declares none
   * @param least see {@link SpendingRange}, for one instance
   * @param activeAt when it joined, or about when it last spent
   */
  record Member(
      String definitionId,
      int version,
      double limit,
      double rate,
      double least,
      double most,
      long activeAt) {
    /** A version that no longer names the budget. It keeps earlier ones from joining again. */
    static Member left(DefinitionSource source) {
      return new Member(source.id(), source.version(), 0, 0, 0, 0, NEVER);
    }

    SpendingRange range() {
      return new SpendingRange(least, most);
    }

    boolean counts(long now) {
      return activeAt != NEVER && now - activeAt < LAPSE_MILLIS;
    }
  }

  Members {
    byKey = Collections.unmodifiableMap(new TreeMap<>(byKey));
  }

  /** A newer version of the process stays. */
  Members with(String key, Member member) {
    Map<String, Member> next = new TreeMap<>(byKey);
    next.merge(key, member, (known, own) -> known.version > own.version ? known : own);
    return new Members(next);
  }

  Members without(BiPredicate<String, Member> gone) {
    Map<String, Member> next = new TreeMap<>(byKey);
    next.entrySet().removeIf(entry -> gone.test(entry.getKey(), entry.getValue()));
    return new Members(next);
  }
}
