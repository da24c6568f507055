package org.qosbind.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Measurements of one kind. Without any, each statistic is NaN. */
public final class Sample {
  private final List<Double> values = new ArrayList<>();

  public void add(double value) {
    values.add(value);
  }

  public int size() {
    return values.size();
  }

  public double mean() {
    return values.stream().mapToDouble(value -> value).average().orElse(Double.NaN);
  }

  public double max() {
    return values.isEmpty() ? Double.NaN : Collections.max(values);
  }

  /** The value that this part of all lies below. */
  public double quantile(double part) {
    long below = Math.round(part * Math.max(0, size() - 1));
    return values.stream().sorted().skip(below).findFirst().orElse(Double.NaN);
  }

  public double median() {
    List<Double> sorted = values.stream().sorted().toList();
    return sorted.isEmpty()
        ? Double.NaN
        : (sorted.get((size() - 1) / 2) + sorted.get(size() / 2)) / 2;
  }
}
