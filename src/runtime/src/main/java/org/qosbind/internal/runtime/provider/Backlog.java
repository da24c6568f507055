package org.qosbind.internal.runtime.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashSet;
import java.util.Set;

/**
 * What this node knows of a provider's workers: when they last gave a sign of life, and whether
 * they hold overdue tasks. Times are epoch milliseconds. Thread-safe.
 */
public final class Backlog {
  /** So many tasks in a row must time out unfetched before that says anything of the worker. */
  private static final int MISSES = 3;

  private final long trialPause;

  /** The provider's calls that did not fail, on all nodes; -1 before the first look. */
  @GuardedBy("this")
  private long answers = -1;

  @GuardedBy("this")
  private long lastAnswer;

  @GuardedBy("this")
  private long lastFetch = Long.MIN_VALUE;

  @GuardedBy("this")
  private int misses;

  @GuardedBy("this")
  private long missedAt;

  @GuardedBy("this")
  private boolean restoredByPoll;

  /** The bound tasks that have an overdue call with it. */
  @GuardedBy("this")
  private final Set<String> overdue = new HashSet<>();

  private volatile long silentUntil = Long.MIN_VALUE;

  /** A silent provider gets one task after each such pause, or it could never answer again. */
  Backlog(long trialPause) {
    this.trialPause = trialPause;
  }

  /** Takes in the provider's count of answers. The first look counts as an answer. */
  public synchronized void see(long count, long now) {
    if (count > answers) {
      answers = count;
      lastAnswer = now;
      misses = 0;
      restoredByPoll = false;
      answered();
    }
  }

  /** Ends its silence. An answer on this node does so before it is seen in the count. */
  synchronized void answered() {
    overdue.clear();
    silentUntil = Long.MIN_VALUE;
  }

  public synchronized long lastAnswer() {
    return lastAnswer;
  }

  public synchronized long lastSignOfLife() {
    return Math.max(lastAnswer, lastFetch);
  }

  public synchronized void queued(long now) {
    if (!overdue.isEmpty()) {
      silentUntil = now + trialPause;
    }
  }

  public synchronized void fetched(long at) {
    if (at > lastFetch) {
      lastFetch = at;
      misses = 0;
    }
  }

  /** Notes a task that timed out unfetched. A worker that did other work meanwhile is behind. */
  public synchronized void missed(long queuedAt, long now) {
    if (queuedAt >= lastSignOfLife() && ++misses == MISSES) {
      missedAt = now;
    }
  }

  /** When enough tasks had timed out unfetched; the end of time if they have not. */
  public synchronized long missedAt() {
    return misses >= MISSES ? missedAt : Long.MAX_VALUE;
  }

  public synchronized void forgetMisses() {
    misses = 0;
  }

  /** True once between two answers, since a worker's filters may hide the tasks from its polls. */
  public synchronized boolean claimPoll() {
    boolean first = !restoredByPoll;
    restoredByPoll = true;
    return first;
  }

  /** Notes whether one bound task has an overdue call with the provider. */
  public synchronized void setOverdue(String task, boolean is, long now) {
    if (is && overdue.add(task)) {
      silentUntil = now + trialPause;
    } else if (!is && overdue.remove(task) && overdue.isEmpty()) {
      silentUntil = Long.MIN_VALUE;
    }
  }

  /** Whether new tasks are to pass it by. */
  public boolean isSilent(long now) {
    return now < silentUntil;
  }
}
