package org.qosbind.internal.estimate;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.qosbind.internal.problem.Attribute;

/**
 * Holds a slow provider's samples back until the calls that started with them have ended too. Not
 * thread-safe.
 *
 * <p>When a share rises, failures and quick calls come back first, and when it falls, the slow ones
 * come last. Without the wait, that bias would look like a change and move the share again. Calls
 * that outlast the wait count as current only as far as the share has not fallen since.
 */
public final class Holdback {
  /** The wait from a call's start, as a multiple of the usual time. */
  private static final double WAIT = 2;

  /** A provider that is quicker than this ends most calls within the batch that they start in. */
  private static final double SLOW_MILLIS = 500;

  private static final double LONGEST_WAIT_MILLIS = 86_400_000;

  /** Samples that start close together are summed, which bounds the memory. */
  private static final int SLOTS = 16;

  /**
   * The release keeps at least this pace while the wait grows. If it paused, the late calls would
   * be all that is seen, and make the wait grow further.
   */
  private static final double SLOWEST_PACE = 0.9;

  /** A longer run of failures is an outage. */
  private static final int KEPT_FAILURES = 256;

  private static final String TIME = Attribute.RESPONSE_TIME.name();

  private final NavigableMap<Long, Map<String, Window>> byStart = new TreeMap<>();

  /** The times of calls that outlasted the wait, by their start. */
  private final Map<Long, Window> late = new TreeMap<>();

  /** The starts of the latest failures, newest first. */
  private final Deque<Long> failures = new ArrayDeque<>();

  private final StartRates starts = new StartRates();
  private long wait;

  /** Calls that started before this have been released. */
  private long releasedUntil = Long.MIN_VALUE;

  private long lastRelease;

  /** The estimate has dropped the calls that started before this. */
  private long droppedUntil = Long.MIN_VALUE;

  private long lastShift;

  /** How long after its start a call counts, in milliseconds; 0 for a quick or unknown provider. */
  static long waitFor(double usualMillis) {
    return usualMillis > SLOW_MILLIS ? (long) Math.min(WAIT * usualMillis, LONGEST_WAIT_MILLIS) : 0;
  }

  /**
   * Holds a sample, if the provider is slow.
   *
   * @param usualMillis the time that plans expect of the provider, or NaN
   */
  public boolean holds(
      String attribute, double value, long startedAt, double usualMillis, long now) {
    wait = waitFor(usualMillis);
    if (wait == 0) {
      releasedUntil = now;
      return false;
    }
    long start = Math.min(startedAt, now);
    Window sample = Measure.of(attribute).sample(value);
    if (start < slot(releasedUntil) && attribute.equals(TIME)) {
      late.merge(slot(start), sample, Window::plus);
    } else {
      byStart
          .computeIfAbsent(Math.max(slot(start), slot(releasedUntil)), time -> new HashMap<>())
          .merge(attribute, sample, Window::plus);
    }
    return true;
  }

  /** Notes a failure. It becomes a sample only when an answer has shown that it was no outage. */
  public void failed(long startedAt) {
    failures.addFirst(startedAt);
    if (failures.size() > KEPT_FAILURES) {
      failures.removeLast();
    }
  }

  /**
   * Takes the start of the latest such failure, or else the given time. The failures that one
   * answer settles may lie far apart, and would look like a burst if they counted together.
   */
  public long takeFailure(long otherwise) {
    return failures.isEmpty() ? otherwise : failures.removeFirst();
  }

  private long slot(long time) {
    long width = Math.max(1, Long.highestOneBit(wait / SLOTS));
    return Math.floorDiv(time, width) * width;
  }

  /**
   * Hands over the samples that have waited long enough, by attribute.
   *
   * @param started how many calls the provider has been sent, ever
   * @param shiftedAt when the estimate of its time last dropped its samples. Stragglers follow
   *     them.
   */
  public void release(long now, long started, long shiftedAt, BiConsumer<String, Batch> batch) {
    if (shiftedAt != lastShift) {
      lastShift = shiftedAt;
      droppedUntil = releasedUntil;
    }
    long before = slot(releasedUntil);
    if (wait > 0) {
      long paced = releasedUntil + (long) (SLOWEST_PACE * Math.max(0, now - lastRelease));
      releasedUntil = Math.min(now, Math.max(paced, now - wait));
      starts.note(now, started, now - releasedUntil);
    }
    lastRelease = now;
    while (!byStart.isEmpty() && byStart.firstKey() < slot(releasedUntil)) {
      byStart.pollFirstEntry().getValue().forEach((name, due) -> batch.accept(name, Batch.of(due)));
    }
    // A batch of late calls alone would look like a slowdown.
    if (wait == 0 || slot(releasedUntil) != before) {
      releaseLate(now, batch);
    }
  }

  private void releaseLate(long now, BiConsumer<String, Batch> batch) {
    late.forEach(
        (start, times) -> {
          double current = starts.partLeft(start, now - releasedUntil);
          Window rest = start < droppedUntil ? Window.EMPTY : times.times(1 - current);
          batch.accept(TIME, new Batch(times.times(current), rest));
        });
    late.clear();
  }

  /** Drops the samples of one attribute that still wait. */
  public void drop(String attribute) {
    byStart.values().forEach(samples -> samples.remove(attribute));
  }

  public void clear() {
    byStart.clear();
    late.clear();
  }
}
