package org.qosbind.camunda.internal.spring;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Our meters in a registry, up to a cap. Thread-safe, but one thread calls {@link #show}. */
final class Series {
  static final int DEFAULT_MOST = 10_000;
  private static final Logger LOG = LoggerFactory.getLogger(Series.class);

  /** One meter's name and tags. */
  record Key(String name, Tags tags) {}

  private final MeterRegistry registry;
  private final int most;
  private final Map<Key, Meter> meters = new ConcurrentHashMap<>();
  private volatile Map<Key, Double> gauges = Map.of();
  private volatile boolean warned;
  private Set<Key> orphans = Set.of();
  private boolean closed;

  Series(MeterRegistry registry, int most) {
    this.registry = registry;
    this.most = most;
  }

  void count(String name, Tags tags) {
    if (meter(new Key(name, tags), () -> registry.counter(name, tags)) instanceof Counter counter) {
      counter.increment();
    }
  }

  void time(String name, Tags tags, long nanos) {
    if (meter(new Key(name, tags), () -> registry.timer(name, tags)) instanceof Timer timer) {
      timer.record(nanos, TimeUnit.NANOSECONDS);
    }
  }

  /**
   * Replaces all gauges, and removes the counters and timers of what no longer exists.
   *
   * @param existing the tags whose counters and timers stay
   */
  void show(Map<Key, Double> values, Set<Tags> existing) {
    gauges = values;
    Set<Key> unknown = new HashSet<>();
    meters.forEach(
        (key, meter) -> {
          if (meter instanceof Gauge) {
            if (!values.containsKey(key)) {
              remove(key);
            }
          } else if (!existing.contains(key.tags())) {
            unknown.add(key);
          }
        });
    // Only at the second sight, since a definition may have been loaded after the caller looked.
    orphans.stream().filter(unknown::contains).forEach(this::remove);
    orphans = unknown;
    values.keySet().forEach(key -> meter(key, () -> gauge(key)));
  }

  private Gauge gauge(Key key) {
    return Gauge.builder(key.name(), () -> gauges.getOrDefault(key, Double.NaN))
        .tags(key.tags())
        .register(registry);
  }

  private @Nullable Meter meter(Key key, Supplier<Meter> register) {
    Meter known = meters.get(key);
    // At the cap, calls without a meter do not queue for the lock.
    return known != null || (warned && meters.size() >= most) ? known : add(key, register);
  }

  private synchronized @Nullable Meter add(Key key, Supplier<Meter> register) {
    if (!closed && meters.size() < most) {
      return meters.computeIfAbsent(key, unused -> register.get());
    }
    if (!closed && !warned && most > 0) {
      LOG.warn("qosbind has {} meters and adds no more. Raise qosbind.metrics.max-series.", most);
    }
    warned = true;
    return meters.get(key);
  }

  private synchronized void remove(Key key) {
    Meter meter = meters.remove(key);
    if (meter != null) {
      registry.remove(meter);
    }
  }

  synchronized void close() {
    closed = true;
    meters.keySet().forEach(this::remove);
  }
}
