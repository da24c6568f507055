package org.qosbind.internal.runtime.task;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Clock;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.RateLimit;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.runtime.provider.CapacityTracker;
import org.qosbind.internal.runtime.provider.ProviderPool;
import org.qosbind.internal.runtime.support.Throttle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The share limits and capacities of one task's candidates, whether stated or learned. Thread-safe:
 * all tasks of a pool lock its capacity tracker, so that two calls never take the same room.
 */
public final class TaskLimits {
  private static final Logger LOG = LoggerFactory.getLogger(TaskLimits.class);

  private final Map<String, BoundTask.Slot> slots;
  private final Map<String, RateLimit> capacities;
  private final CapacityTracker tracker;
  private final ProviderPool pool;
  private final Clock clock;
  private final String label;
  private final long shortestPeriod;
  private final boolean empty;
  private final Throttle excessLog = new Throttle();

  @GuardedBy("tracker")
  private final ShareAccounts accounts;

  /** The label is how a message about one of the candidates starts. */
  TaskLimits(
      Map<String, BoundTask.Slot> slots,
      Map<String, RateLimit> capacities,
      ProviderPool pool,
      Clock clock,
      String label) {
    this.slots = slots;
    this.capacities = capacities;
    this.pool = pool;
    this.tracker = pool.capacity;
    this.clock = clock;
    this.label = label;
    accounts = new ShareAccounts(slots.values().stream().map(BoundTask.Slot::candidate).toList());
    empty = capacities.isEmpty() && accounts.isEmpty();
    shortestPeriod =
        capacities.values().stream().mapToLong(RateLimit::periodMillis).min().orElse(0);
  }

  /** For {@link #inherit} alone. */
  public ShareAccounts accounts() {
    return ask(Function.identity());
  }

  /** Goes on from the accounts that the task had before its definition was evicted. */
  public void inherit(ShareAccounts earlier) {
    synchronized (tracker) {
      accounts.inherit(earlier);
    }
  }

  public boolean isEmpty() {
    return empty;
  }

  public @Nullable RateLimit capacity(String candidate) {
    return capacities.get(candidate);
  }

  /** Picks a candidate and counts its call in one step. The pick must not wait for anything. */
  public @Nullable String counted(Supplier<@Nullable String> picking) {
    boolean learned = pool.hasLimits(clock.millis());
    if (empty && !learned) {
      return picking.get();
    }
    synchronized (tracker) {
      String candidate = picking.get();
      if (candidate != null) {
        accounts.count(candidate);
        takeCapacity(candidate);
        if (learned) {
          pool.take(provider(candidate), clock.millis());
        }
        if (learned || !capacities.isEmpty()) {
          tracker.demanded(1, shortestPeriod);
        }
      }
      return candidate;
    }
  }

  private void takeCapacity(String candidate) {

    RateLimit capacity = capacities.get(candidate);
    if (capacity != null
        && !tracker.take(provider(candidate), capacity, clock.millis())
        && excessLog.isDue(candidate, clock.millis())) {
      LOG.warn(
          "{}{} is called beyond its capacity, since no other may take the calls. Excess so far: {}.",
          label,
          Text.quote(candidate),
          tracker.excess(provider(candidate)));
    }
  }

  /** Frees the capacity of a call that was chosen at that time and will never be made. */
  public void takeBack(String candidate, long chosenAt) {
    RateLimit capacity = capacities.get(candidate);
    if (capacity != null) {
      tracker.takeBack(provider(candidate), capacity, chosenAt);
    }
  }

  /** The usable candidate that is furthest behind its {@code minShare}, if any is behind. */
  public @Nullable String owed(Predicate<String> usable) {
    return empty ? null : ask(accounts -> Optional.ofNullable(accounts.owed(usable))).orElse(null);
  }

  public boolean belowCap(String candidate) {
    return empty || ask(accounts -> accounts.belowCap(candidate));
  }

  public boolean hasRoom(String candidate) {
    RateLimit capacity = capacities.get(candidate);
    long now = clock.millis();
    return (capacity == null || tracker.hasRoom(provider(candidate), capacity, now))
        && pool.hasRoom(provider(candidate), now);
  }

  /** Whether one more call keeps the candidate within its cap and its capacity. */
  public boolean admits(String candidate) {
    return belowCap(candidate) && hasRoom(candidate);
  }

  /** Whether a call that its instance's binding sends to the candidate may stay. */
  public boolean admitsBound(String candidate) {
    return (empty || !ask(accounts -> accounts.farAboveCap(candidate))) && hasRoom(candidate);
  }

  private <T> T ask(Function<ShareAccounts, T> question) {
    synchronized (tracker) {
      return question.apply(accounts);
    }
  }

  private String provider(String candidate) {
    return Objects.requireNonNull(slots.get(candidate), candidate).provider();
  }
}
