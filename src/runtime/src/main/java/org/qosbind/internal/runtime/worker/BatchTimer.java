package org.qosbind.internal.runtime.worker;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.runtime.support.Recent;

/**
 * Times the calls of workers that fetch several tasks at once. If a worker takes them in turn, a
 * call begins when the report before it returns. If it runs them in parallel, each begins at the
 * fetch. The order and the spacing of a worker's reports give it a score that says which it does.
 * In doubt a call has no time; a batch's first is right in either case. Thread-safe.
 */
public final class BatchTimer {

  /** A score of this much means "in turn", and its negative "in parallel". */
  private static final int CERTAIN = 4;

  private static final int MOST = 16;

  /** A report follows the one before it after about a call's time. */
  private static final int SPACED = 2;

  /** The same, where that time is known only of another provider. */
  private static final int IN_ORDER = 1;

  /** It follows at once. */
  private static final int BUNCHED = -4;

  /** It comes after that of a later task, which a worker that takes them in turn never does. */
  private static final int OVERTAKEN = -8;

  /** One slow first call makes all others look bunched, so that can cost a batch only this much. */
  private static final int MOST_LOSS_BY_SPACING = 6;

  private static final double SPACED_ABOVE = 0.25;
  private static final double BUNCHED_BELOW = 0.05;

  private record Key(String worker, String name) {}

  /** The reports of one fetch that have reached this node. */
  private static final class Batch {
    final int scoreBefore;
    int furthest = -1;

    /** The time of the batch's first call, and of each provider's first. */
    double first = Double.NaN;

    final Map<String, Double> firstOf = new HashMap<>();

    Batch(int scoreBefore) {
      this.scoreBefore = scoreBefore;
    }
  }

  /** When the report of each task returned. */
  private final Map<Key, Long> returns = Recent.map();

  @GuardedBy("this")
  private final Map<Key, Batch> batches = Recent.map();

  /** By worker. */
  private final Map<String, Integer> scores = Recent.map();

  /** Notes that the engine is done with a report of any task, so that its worker can go on. */
  public void returned(String worker, String task, long now) {
    returns.put(new Key(worker, task), now);
  }

  /** Whether the task may have waited in its worker for those before it. */
  public boolean mayHaveQueued(String worker, BatchPlace place) {
    return place.position() > 0 && scores.getOrDefault(worker, 0) > -CERTAIN;
  }

  /**
   * Notes a report as it arrives.
   *
   * @param provider the same for calls that should take about equally long
   * @return the call's time in milliseconds; NaN if it is not known
   */
  public synchronized double reported(
      String worker, BatchPlace place, String provider, long fetchedAt, long now) {
    int before = scores.getOrDefault(worker, 0);
    Batch batch = batches.computeIfAbsent(new Key(worker, place.batch()), key -> new Batch(before));
    double sinceFetch = now < fetchedAt ? Double.NaN : (double) (now - fetchedAt);
    Long begun = returns.get(new Key(worker, place.before()));
    double gap =
        begun == null || begun < fetchedAt || begun > now ? Double.NaN : (double) (now - begun);
    boolean overtaken = place.position() < batch.furthest;
    batch.furthest = Math.max(batch.furthest, place.position());

    int score = before;
    if (overtaken) {
      score += OVERTAKEN;
    } else if (place.position() == 0) {
      batch.first = sinceFetch;
      batch.firstOf.put(provider, sinceFetch);
    } else if (!Double.isNaN(gap)) {
      int least = Math.min(before, batch.scoreBefore - MOST_LOSS_BY_SPACING);
      score =
          Math.max(
              least, score + spacing(batch, provider, gap, sinceFetch / (place.position() + 1)));
    }
    score = Math.max(-MOST, Math.min(MOST, score));
    scores.put(worker, score);

    if (place.position() == 0 || score <= -CERTAIN) {
      return sinceFetch;
    }
    return score >= CERTAIN && !overtaken ? gap : Double.NaN;
  }

  private static int spacing(Batch batch, String provider, double gap, double mean) {
    Double usual = batch.firstOf.get(provider);
    if (usual != null) {
      return gap > SPACED_ABOVE * usual ? SPACED : gap < BUNCHED_BELOW * usual ? BUNCHED : 0;
    }
    if (gap > SPACED_ABOVE * (Double.isNaN(batch.first) ? mean : batch.first)) {
      batch.firstOf.put(provider, gap);
      return IN_ORDER;
    }
    return 0;
  }
}
