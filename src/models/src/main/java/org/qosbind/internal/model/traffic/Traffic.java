package org.qosbind.internal.model.traffic;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.bpmn.Frequency;

/**
 * What engines have counted of one process's instances. Immutable and thread-safe.
 *
 * @param tallies by the id of each frequency. Stored as JSON, so the components' names are a format
 * @param arrivals the instances that started within {@code seconds}; both fade alike
 * @param asOfMillis when counts were last absorbed
 * @param halfLifeMillis the half-life at that time, or 0 before the first counts
 */
public record Traffic(
    Map<String, FrequencyEstimate> tallies,
    double arrivals,
    double seconds,
    long asOfMillis,
    long halfLifeMillis) {

  public static final Traffic NONE = new Traffic(Map.of(), 0, 0, 0, 0);

  /** After so many further arrivals, one weighs 1/e. */
  private static final double ARRIVALS_REMEMBERED = 1000;

  public Traffic {
    tallies = Map.copyOf(tallies);
  }

  /**
   * Forgets by the time that has passed, and adds what was counted in it.
   *
   * @param newCounts by the keys of {@link ProcessModel#countedElements()}; others are ignored
   */
  public Traffic absorb(
      ProcessModel model, Map<String, Long> newCounts, long nowMillis, long halfLifeMillis) {
    boolean first = this.halfLifeMillis == 0;
    if (first && newCounts.isEmpty()) {
      return this;
    }
    long halfLife = Math.max(1, halfLifeMillis);
    // Another node's clock may be ahead of this one's.
    long now = first ? nowMillis : Math.max(nowMillis, asOfMillis);
    double kept = first ? 1 : kept(now, halfLife);
    Map<String, FrequencyEstimate> next = new HashMap<>();
    for (Frequency frequency : model.frequencies()) {
      Map<String, Double> counts = new HashMap<>();
      for (String key : frequency.keys()) {
        long count = newCounts.getOrDefault(key, 0L);
        if (count > 0) {
          counts.put(key, (double) count);
        }
      }
      if (!counts.isEmpty() || tallies.containsKey(frequency.id())) {
        FrequencyEstimate known = tallies.getOrDefault(frequency.id(), FrequencyEstimate.EMPTY);
        next.put(frequency.id(), known.absorb(frequency, counts, kept));
      }
    }
    if (first) {
      // Nothing tells how long these arrivals took.
      return new Traffic(next, 0, 0, now, halfLife);
    }
    long started = Math.max(0, newCounts.getOrDefault(model.id(), 0L));
    double byNumber = Math.exp(-started / ARRIVALS_REMEMBERED);
    return new Traffic(
        next,
        arrivals * kept * byNumber + started,
        seconds * kept * byNumber + fadedSeconds(kept, halfLife),
        now,
        halfLife);
  }

  /**
   * The values for {@link ProcessModel#problem(Map)}. They change only when a frequency has moved
   * by more than noise, and leave out those that are as declared.
   */
  public Map<String, Double> settled() {
    Map<String, Double> all = new HashMap<>();
    tallies.values().forEach(estimate -> all.putAll(estimate.settled()));
    return Map.copyOf(all);
  }

  /** Instances per second of late; empty until some have been counted for a second. */
  public OptionalDouble arrivalRate(long nowMillis) {
    if (arrivals == 0) {
      return OptionalDouble.empty();
    }
    double kept = kept(Math.max(nowMillis, asOfMillis), halfLifeMillis);
    double time = seconds * kept + fadedSeconds(kept, halfLifeMillis);
    return time < 1 ? OptionalDouble.empty() : OptionalDouble.of(arrivals * kept / time);
  }

  private double kept(long nowMillis, long halfLife) {
    return Math.pow(0.5, (double) (nowMillis - asOfMillis) / halfLife);
  }

  /** The integral of the weight over a time in which it falls from 1 to {@code kept}. */
  private static double fadedSeconds(double kept, long halfLife) {
    return (1 - kept) * halfLife / 1000 / Math.log(2);
  }
}
