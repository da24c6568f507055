package org.qosbind.internal.runtime.worker;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Breaker;
import org.qosbind.internal.runtime.provider.Backlog;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.routing.Recheck;
import org.qosbind.internal.runtime.support.Tuning;
import org.qosbind.internal.runtime.task.BoundTask;
import org.qosbind.internal.runtime.task.BoundTask.Slot;
import org.qosbind.internal.runtime.task.Choice;

/**
 * Decides when the engine must look at the open external tasks of one bound task, and draws the
 * conclusions. No look is due while no candidate has an obstacle and workers answer. Thread-safe.
 *
 * <p>Other nodes fetch and finish tasks too, so what this node has noted is only a suspicion. A
 * <i>survey</i> replaces it with what the database holds.
 */
public final class TaskWatch {
  private static final long NEVER = Long.MAX_VALUE;

  /** What may be open with one candidate. */
  private static final class Open {
    long waitingSince = NEVER;
    long runningSince = NEVER;

    /** Less those that the provider has ended since, wherever they were made. */
    long queued;

    long fetched;
    long callsSeen;

    void settle(long calls) {
      long ended = Math.max(0, calls - callsSeen);
      queued = Math.max(0, queued - ended);
      fetched = Math.max(0, fetched - ended);
      callsSeen = calls;
    }

    void add(Open other) {
      waitingSince = Math.min(waitingSince, other.waitingSince);
      runningSince = Math.min(runningSince, other.runningSince);
      queued += other.queued;
      fetched += other.fetched;
    }
  }

  private record Obstacle(int reasons, long since) {}

  /** Tells this task from the others that share its providers. */
  private final String key;

  private final UnpolledTopics topics;
  private final long shortestPause;
  private final long longestPause;

  /** By candidate. */
  @GuardedBy("this")
  private final Map<String, Open> suspected = new HashMap<>();

  @GuardedBy("this")
  private final Map<String, Open> found = new HashMap<>();

  /** The topic of each candidate's latest task that was seen. */
  @GuardedBy("this")
  private final Map<String, String> seenTopics = new HashMap<>();

  /** The candidates and their obstacles at the last survey. So a new watch begins with one. */
  @GuardedBy("this")
  private List<Choice> choices = List.of();

  @GuardedBy("this")
  private Map<String, Obstacle> obstacles = Map.of();

  @GuardedBy("this")
  private long lastSurvey = Long.MIN_VALUE;

  @GuardedBy("this")
  private long pause;

  /** Whether the last survey may have missed a task, or has left one with an old endpoint. */
  @GuardedBy("this")
  private boolean unsure;

  /** The topic's expression, if it names the choice. A wait on a shared topic blames nobody. */
  private volatile @Nullable String ownTopic;

  public TaskWatch(String key, UnpolledTopics topics, Tuning tuning) {
    this.key = key;
    this.topics = topics;
    shortestPause = tuning.coolDown().toMillis();
    longestPause = new Breaker(shortestPause).longestCoolDown();
  }

  public void setOwnTopic(@Nullable String expression) {
    ownTopic = expression;
  }

  /** Notes a task that has begun to wait. */
  public synchronized void queued(Recheck check, String candidate) {
    long now = check.task().now();
    Open open = open(check, candidate);
    open.waitingSince = Math.min(open.waitingSince, now);
    open.queued++;
    backlog(check, candidate).ifPresent(backlog -> backlog.queued(now));
  }

  /** Notes a task that a worker has got, and may give back. */
  public synchronized void fetched(Recheck check, String candidate) {
    long now = check.task().now();
    Open open = open(check, candidate);
    open.waitingSince = Math.min(open.waitingSince, now);
    open.runningSince = Math.min(open.runningSince, now);
    open.fetched++;
    backlog(check, candidate).ifPresent(backlog -> backlog.fetched(now));
  }

  /** Notes a task that a timer has cancelled before any worker fetched it. */
  public synchronized void missed(Recheck check, CallState call, String topic) {
    seenTopics.put(call.candidateId(), topic);
    open(check, call.candidateId());
    if (ownTopic != null) {
      backlog(check, call.candidateId())
          .ifPresent(backlog -> backlog.missed(call.startedAt(), check.task().now()));
    }
  }

  @GuardedBy("this")
  private Open open(Recheck check, String candidate) {
    Open open = suspected.computeIfAbsent(candidate, id -> new Open());
    Provider provider = check.provider(candidate);
    if (provider != null) {
      open.settle(provider.calls());
      provider.backlog.see(provider.answers(), check.task().now());
    }
    return open;
  }

  private static Optional<Backlog> backlog(Recheck check, String candidate) {
    return Optional.ofNullable(check.provider(candidate)).map(provider -> provider.backlog);
  }

  /** Whether some task may be open. */
  public synchronized boolean suspects() {
    return unsure || !suspected.isEmpty();
  }

  /** Restores the candidates whose workers are back. */
  public synchronized void notePolls(Recheck check) {
    BoundTask task = check.task();
    for (Provider provider : task.pool.ejected()) {
      String candidate = task.candidateOf(provider);
      String topic = candidate == null ? null : topic(task.slot(candidate).choice());
      if (topic != null && UnpolledTopics.isUnpolled(provider)) {
        provider.backlog.see(provider.answers(), task.now());
        topics.restoreIfPolled(provider, topic, task.now());
      }
    }
  }

  /** A plain expression gives the topic also on a node that has seen none of the tasks. */
  @GuardedBy("this")
  private @Nullable String topic(Choice choice) {
    String expression = ownTopic;
    if (expression == null) {
      return null;
    }
    String plain =
        expression
            .replace("${qosEndpoint}", choice.endpoint())
            .replace("${qosCandidate}", choice.candidateId());
    return plain.contains("{") ? seenTopics.get(choice.candidateId()) : plain;
  }

  /** Whether a survey is due. */
  public synchronized boolean isDue(Recheck check) {
    long now = check.task().now();
    boolean rested = now >= lastSurvey + pause;
    boolean due = (unsure && rested) || hasNews(check);
    for (String candidate : List.copyOf(suspected.keySet())) {
      long deadline = deadline(check, candidate, open(check, candidate));
      due |= now >= deadline && (deadline > lastSurvey || rested);
      due |= rested && check.obstacles(candidate) != 0;
    }
    return due;
  }

  @GuardedBy("this")
  private boolean hasNews(Recheck check) {
    Map<String, Obstacle> present = obstacles(check);
    if (present.isEmpty()) {
      obstacles = present;
    }
    return !present.equals(obstacles) || !choices(check).equals(choices);
  }

  /** When the candidate's tasks would be overdue or unpolled. */
  private long deadline(Recheck check, String candidate, Open open) {
    Slot slot = check.task().slots().get(candidate);
    if (slot == null) {
      return NEVER;
    }
    long since = open.fetched > 0 ? open.runningSince : open.queued > 0 ? open.waitingSince : NEVER;
    return Math.min(
        overdueAt(check.task(), candidate, since),
        ownTopic == null ? NEVER : UnpolledTopics.deadline(check.task(), slot, open.waitingSince));
  }

  private static long overdueAt(BoundTask task, String candidate, long since) {
    return since == NEVER
        ? NEVER
        : Math.max(since, task.provider(candidate).backlog.lastAnswer()) + task.timeout(candidate);
  }

  private static List<Choice> choices(Recheck check) {
    return check.task().slots().values().stream().map(Slot::choice).toList();
  }

  private static Map<String, Obstacle> obstacles(Recheck check) {
    Map<String, Obstacle> all = new HashMap<>();
    for (Slot slot : check.task().slots().values()) {
      Provider provider = check.task().pool.find(slot.provider());
      int reasons = check.obstacles(slot.candidate().id());
      if (provider != null && reasons != 0 && slot.candidate().maxShare() > 0) {
        all.put(slot.candidate().id(), new Obstacle(reasons, provider.breaker.state().since()));
      }
    }
    return all;
  }

  /**
   * Begins a survey. After news another follows, for the tasks that were not yet committed.
   *
   * @return whether something has gone wrong or changed since the last one
   */
  public synchronized boolean begin(Recheck check) {
    boolean news = hasNews(check);
    unsure = news && !(choices.isEmpty() && obstacles(check).isEmpty());
    pause = news ? shortestPause : Math.min(longestPause, Math.max(shortestPause, 2 * pause));
    choices = choices(check);
    obstacles = obstacles(check);
    lastSurvey = check.task().now();
    found.clear();
    suspected.keySet().forEach(candidate -> found.put(candidate, new Open()));
    suspected.clear();
    return unsure;
  }

  /** Notes a task that the survey found waiting, or that will be available at that time. */
  public synchronized void foundWaiting(String candidate, String topic, long since) {
    Open open = found.computeIfAbsent(candidate, id -> new Open());
    open.waitingSince = Math.min(open.waitingSince, since);
    open.queued++;
    seenTopics.put(candidate, topic);
  }

  /** Notes a task that the survey found with a worker, whether or not its lock has expired. */
  public synchronized void foundRunning(Recheck check, CallState call) {
    Open open = found.computeIfAbsent(call.candidateId(), id -> new Open());
    open.runningSince = Math.min(open.runningSince, call.startedAt());
    open.fetched++;
    backlog(check, call.candidateId()).ifPresent(backlog -> backlog.fetched(call.startedAt()));
  }

  /** Notes a task whose endpoint is out of date, and that could not be changed now. */
  public synchronized void foundStale() {
    unsure = true;
  }

  /** Ends a survey: turns new tasks away from silent candidates, and ejects unpolled ones. */
  public synchronized void end(Recheck check) {
    BoundTask task = check.task();
    Set<String> known = new HashSet<>(found.keySet());
    known.retainAll(task.slots().keySet());
    for (String candidate : known) {
      Provider provider = task.provider(candidate);
      provider.backlog.see(provider.answers(), task.now());
      long since = Objects.requireNonNull(found.get(candidate)).runningSince;
      provider.backlog.setOverdue(key, task.now() >= overdueAt(task, candidate, since), task.now());
    }
    if (ownTopic != null) {
      Map<String, Open> all = Map.copyOf(found);
      Open none = new Open();
      known.forEach(
          candidate ->
              UnpolledTopics.judge(
                  check, task.slot(candidate), id -> all.getOrDefault(id, none).waitingSince));
    }
    found.forEach(
        (candidate, open) -> {
          if (open.queued + open.fetched > 0) {
            open(check, candidate).add(open);
          }
        });
  }
}
