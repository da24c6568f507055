package org.qosbind.internal.runtime.meter;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.qosbind.internal.runtime.realised.Instance;
import org.qosbind.internal.runtime.support.Digest;

/**
 * What is known of a running instance, or a part of that. Parallel branches and nodes each keep
 * parts of their own, which add up in any order. An engine stores them with the instance, so the
 * keys are a format. Not thread-safe.
 */
public final class InstanceRecord {
  private static final int LONGEST_NAME = 48;

  /**
   * The kinds of entries. Those with a capital letter merge by their greatest value, others add.
   */
  enum Field {
    /** When it started, in epoch milliseconds. */
    START('s'),
    /** When its latest transaction ended. */
    SEEN('T'),
    /** Its time by {@code qos.clock=work} at that moment. */
    WORK('W'),
    /** When the step began. */
    STEP_BEGAN('B'),
    /** The instance's work time then. */
    STEP_WORK('V'),
    /** The instance's time when a call of the task last failed. */
    FAILED_AT('F'),
    /** The round in which it did. */
    FAILED_ROUND('R'),
    /** The task's requests that have failed, and have not been answered since. */
    UNANSWERED('u'),
    /** An attribute's total on its linear scale, for the instance or for one element. */
    TOTAL('a'),
    /** How many values make up that total. */
    COUNT('n'),
    /** The greatest of them; for an attribute that takes the least, the greatest negated one. */
    PEAK('P'),
    /** The sum of the hashes of the steps that it ran. */
    ROUTE('r'),
    /** A forecast's baseline at its start. */
    PLANNED('p'),
    /** See {@link Instance#spared}. */
    SPARED('d'),
    /** When the unsaved record with this id was taken in. */
    TAKEN_IN('I'),
    /** Its milliseconds in the engine. */
    ENGINE('e'),
    /** Those in the job queue. */
    QUEUED('q');

    private final char letter;

    Field(char letter) {
      this.letter = letter;
    }

    String of(String name) {
      return letter + (name.length() <= LONGEST_NAME ? name : Digest.of(name));
    }
  }

  private final Map<String, Double> entries = new HashMap<>();

  /** For an engine to store. */
  public Map<String, Double> entries() {
    return Collections.unmodifiableMap(entries);
  }

  /** Merges one entry. Anyone can edit what an engine stores, so nonsense is left out. */
  public void merge(String key, double value) {
    if (key.isEmpty() || !Double.isFinite(value)) {
      return;
    }
    boolean peak = Character.isUpperCase(key.charAt(0));
    entries.merge(key, value, peak ? Math::max : Double::sum);
    if (key.charAt(0) == Field.UNANSWERED.letter) {
      entries.remove(key, 0.0);
    }
  }

  public void merge(InstanceRecord other) {
    other.entries.forEach(this::merge);
  }

  /** NaN without such an entry. */
  double get(Field key, String name) {
    return entries.getOrDefault(key.of(name), Double.NaN);
  }

  double get(Field key) {
    return get(key, "");
  }

  double orZero(Field key, String name) {
    return entries.getOrDefault(key.of(name), 0.0);
  }

  void remove(String key) {
    entries.remove(key);
  }

  /**
   * Moves {@link Field#SEEN} on to the last transaction of an instance that this one has called.
   */
  public void seenWith(InstanceRecord called) {
    merge(Field.SEEN.of(""), called.get(Field.SEEN));
  }

  /** The ids of the unsaved records that were taken in before this time. */
  List<String> takenInBefore(long time) {
    return entries.entrySet().stream()
        .filter(e -> e.getKey().charAt(0) == Field.TAKEN_IN.letter && e.getValue() < (double) time)
        .map(e -> e.getKey().substring(1))
        .toList();
  }

  /** Whether the instance has been measured from its start. */
  public boolean isWhole() {
    return !Double.isNaN(get(Field.START));
  }

  /** What a steered instance hands to its caller at its end. */
  InstanceRecord results() {
    return only(Field.TOTAL, Field.COUNT, Field.PEAK, Field.ROUTE, Field.UNANSWERED, Field.SPARED);
  }

  /** The part of that which a rollback does not undo. */
  InstanceRecord spending() {
    return only(Field.TOTAL, Field.COUNT, Field.PEAK);
  }

  private InstanceRecord only(Field... kinds) {
    InstanceRecord part = new InstanceRecord();
    entries.forEach(
        (key, value) -> {
          if (Stream.of(kinds).anyMatch(kind -> kind.letter == key.charAt(0))) {
            part.merge(key, value);
          }
        });
    return part;
  }

  boolean hasUnansweredCalls() {
    return entries.entrySet().stream()
        .anyMatch(e -> e.getKey().charAt(0) == Field.UNANSWERED.letter && e.getValue() > 0);
  }
}
