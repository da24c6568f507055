package org.qosbind.internal.problem;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finite values by attribute name, in base units (milliseconds, fractions). Immutable, and held in
 * two arrays because a problem can have a million of them.
 */
public final class Qos {
  public static final Qos NONE = of(Map.of());

  private final String[] names;
  private final double[] values;

  private Qos(String[] names, double[] values) {
    this.names = names;
    this.values = values;
  }

  public static Qos of(Map<String, Double> byName) {
    String[] names = byName.keySet().toArray(String[]::new);
    Arrays.sort(names);
    double[] values = new double[names.length];
    for (int i = 0; i < names.length; i++) {
      values[i] = byName.getOrDefault(names[i], Double.NaN);
      if (!Double.isFinite(values[i])) {
        throw new IllegalArgumentException(names[i] + " is not finite: " + values[i]);
      }
    }
    return new Qos(names, values);
  }

  /** The attribute's value, or NaN where it is not given. */
  public double get(String attribute) {
    for (int i = 0; i < names.length; i++) {
      if (names[i].equals(attribute)) {
        return values[i];
      }
    }
    return Double.NaN;
  }

  public boolean has(String attribute) {
    return !Double.isNaN(get(attribute));
  }

  public List<String> attributes() {
    return List.of(names);
  }

  /** These values, replaced or extended by {@code changes}. */
  public Qos with(Map<String, Double> changes) {
    Map<String, Double> merged = new HashMap<>(asMap());
    merged.putAll(changes);
    return of(merged);
  }

  public Qos without(Predicate<String> names) {
    Map<String, Double> kept = new HashMap<>(asMap());
    return kept.keySet().removeIf(names) ? of(kept) : this;
  }

  public Map<String, Double> asMap() {
    Map<String, Double> map = new TreeMap<>();
    for (int i = 0; i < names.length; i++) {
      map.put(names[i], values[i]);
    }
    return Collections.unmodifiableMap(map);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Qos qos
        && Arrays.equals(names, qos.names)
        && Arrays.equals(values, qos.values);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(names) + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return asMap().toString();
  }
}
