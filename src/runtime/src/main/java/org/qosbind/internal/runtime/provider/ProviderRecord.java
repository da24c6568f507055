package org.qosbind.internal.runtime.provider;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Age;
import org.qosbind.internal.estimate.Ejection;
import org.qosbind.internal.estimate.Estimate;
import org.qosbind.internal.estimate.Measure;
import org.qosbind.internal.problem.Qos;

/**
 * What all nodes know of one provider. Stored as JSON, so its components' names are a format.
 *
 * @param notes the latest changes through the API, oldest first
 * @param updates values set through the API, by attribute
 */
public record ProviderRecord(
    long calls,
    long failures,
    Map<String, Update> updates,
    Map<String, Estimate> estimates,
    Ejection ejection,
    boolean drained,
    List<Note> notes,
    Throttling throttling,
    Tally tally) {
  public static final ProviderRecord NONE =
      new ProviderRecord(
          0, 0, Map.of(), Map.of(), Ejection.NEVER, false, List.of(), Throttling.NONE, Tally.NONE);

  private static final int KEPT_NOTES = 20;

  /** Who did what, and when. */
  public record Note(long at, String user, String text) {}

  /**
   * A value set through the API. It holds until someone declares another one after it.
   *
   * @param replaces the value that was declared when it was set
   * @param upToVersion the latest version of the process at that time; 0 for a catalog candidate
   */
  public record Update(double value, @Nullable Double replaces, int upToVersion) {
    boolean holdsFor(double declared, int version) {
      return version <= upToVersion || same(replaces, declared);
    }
  }

  public ProviderRecord {
    updates = Map.copyOf(updates);
    estimates = Map.copyOf(estimates);
    notes = List.copyOf(Objects.requireNonNullElse(notes, List.of()));
    throttling = Objects.requireNonNullElse(throttling, Throttling.NONE);
    tally = Objects.requireNonNullElse(tally, Tally.NONE);
    Objects.requireNonNull(ejection, "ejection");
  }

  static boolean same(@Nullable Double stored, double declared) {
    return stored == null ? Double.isNaN(declared) : stored == declared;
  }

  /** The declared values with the API's updates, for one version of a process. */
  public Qos stated(Qos declared, int version) {
    Map<String, Double> changes = new HashMap<>();
    updates.forEach(
        (attribute, update) -> {
          if (update.holdsFor(declared.get(attribute), version)) {
            changes.put(attribute, update.value());
          }
        });
    return changes.isEmpty() ? declared : declared.with(changes);
  }

  /** The settled values that stand in for stated ones. */
  public Map<String, Double> measured(Qos stated, boolean listed) {
    Map<String, Double> measured = new HashMap<>();
    for (String attribute : estimates.keySet()) {
      Double settled = estimate(attribute, stated, listed).settled();
      if (settled != null) {
        measured.put(attribute, settled);
      }
    }
    return measured;
  }

  /**
   * A newly stated value starts the estimate afresh. The exception is the time and availability of
   * an inline candidate, which versions of a process share whatever each declares.
   */
  public Estimate estimate(String attribute, Qos stated, boolean listed) {
    Estimate estimate = estimates.getOrDefault(attribute, Estimate.NONE);
    boolean shared = !listed && Measure.of(attribute) != Measure.AMOUNT;
    return shared || same(estimate.stated(), stated.get(attribute)) ? estimate : Estimate.NONE;
  }

  /** The value that plans use; NaN if there is none. */
  double usual(String attribute, Qos stated, boolean listed) {
    Double settled = estimate(attribute, stated, listed).settled();
    return settled != null ? settled : stated.get(attribute);
  }

  public ProviderRecord updated(Map<String, Update> changes) {
    Map<String, Update> all = new HashMap<>(updates);
    all.putAll(changes);
    Map<String, Estimate> kept = new HashMap<>(estimates);
    kept.keySet().removeAll(changes.keySet());
    return new ProviderRecord(
        calls, failures, all, kept, ejection, drained, notes, throttling, tally);
  }

  public ProviderRecord reset() {
    return new ProviderRecord(
        calls, failures, Map.of(), Map.of(), ejection, drained, notes, throttling, Tally.NONE);
  }

  public ProviderRecord withDrained(boolean changed) {
    return new ProviderRecord(
        calls, failures, updates, estimates, ejection, changed, notes, throttling, tally);
  }

  public ProviderRecord noted(Note note) {
    List<Note> latest =
        new ArrayList<>(notes.subList(Math.max(0, notes.size() + 1 - KEPT_NOTES), notes.size()));
    latest.add(note);
    return new ProviderRecord(
        calls, failures, updates, estimates, ejection, drained, latest, throttling, tally);
  }

  boolean hasExpiredEstimate(Age age) {
    for (Estimate estimate : estimates.values()) {
      if (estimate.expired(age)) {
        return true;
      }
    }
    return false;
  }
}
