package org.qosbind.internal.runtime.support;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Map;

/** Maps that keep only the entries in recent use. */
public final class Recent {
  private static final int REMEMBERED = 10_000;

  private Recent() {}

  /** Thread-safe. */
  public static <K, V> Map<K, V> map() {
    return Caffeine.newBuilder()
        .maximumSize(REMEMBERED)
        .executor(Runnable::run)
        .<K, V>build()
        .asMap();
  }
}
