package org.qosbind.internal.runtime.routing;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.RateLimit;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.runtime.provider.CapacityTracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The share limits and capacities of one task's candidates. Thread-safe: all tasks of a roster lock
 * its meter, so that two calls never take the same room.
 */
public final class TaskLimits {
  private static final Logger LOG = LoggerFactory.getLogger(TaskLimits.class);

  private final Map<String, BoundTask.Slot> slots;
  private final Map<String, RateLimit> allowances;
  private final ShareAccounts accounts;
  private final CapacityTracker meter;
  private final Clock clock;
  private final String label;
  private final long shortestPeriod;

  /** The label is how a message about one of the candidates starts. */
  TaskLimits(
      Map<String, BoundTask.Slot> slots,
      Map<String, RateLimit> allowances,
      CapacityTracker meter,
      Clock clock,
      String label) {
    this.slots = slots;
    this.allowances = allowances;
    this.meter = meter;
    this.clock = clock;
    this.label = label;
    accounts = new ShareAccounts(slots.values().stream().map(BoundTask.Slot::candidate).toList());
    shortestPeriod =
        allowances.values().stream().mapToLong(RateLimit::periodMillis).min().orElse(0);
  }

  boolean isEmpty() {
    return allowances.isEmpty() && accounts.isEmpty();
  }

  public @Nullable RateLimit allowance(String candidate) {
    return allowances.get(candidate);
  }

  /** Chooses and counts a call in one step. The choice must not wait for anything. */
  @Nullable Choice counted(Supplier<@Nullable Choice> choosing) {
    if (isEmpty()) {
      return choosing.get();
    }
    synchronized (meter) {
      Choice choice = choosing.get();
      if (choice != null) {
        count(choice.candidateId());
      }
      return choice;
    }
  }

  private void count(String candidate) {
    accounts.count(candidate);
    if (!allowances.isEmpty()) {
      meter.demanded(shortestPeriod);
    }
    RateLimit allowance = allowances.get(candidate);
    if (allowance != null && meter.take(provider(candidate), allowance, clock.millis())) {
      LOG.warn(
          "{}{} is called beyond its capacity, since no other may take the calls. Excess so far: {}.",
          label,
          Text.quote(candidate),
          meter.excess(provider(candidate)));
    }
  }

  /** Frees the capacity of a call that was chosen at that time and will never be made. */
  public void takeBack(String candidate, long chosenAt) {
    RateLimit allowance = allowances.get(candidate);
    if (allowance != null) {
      meter.takeBack(provider(candidate), allowance, chosenAt);
    }
  }

  /**
   * Lets {@code among} choose within the limits. Capacity gives way before a cap does, and a cap
   * only if no other candidate is usable. For use within {@link #counted}.
   */
  @Nullable String choose(
      Predicate<String> usable, Function<Predicate<String>, @Nullable String> among) {
    if (isEmpty()) {
      return among.apply(usable);
    }
    Predicate<String> capped = usable.and(accounts::belowCap);
    Predicate<String> free = capped.and(this::hasRoom);
    String owed = accounts.owed(free);
    String chosen = owed == null ? null : among.apply(owed::equals);
    for (Predicate<String> allowed : List.of(free, capped, usable.and(this::hasRoom), usable)) {
      chosen = chosen != null ? chosen : among.apply(allowed);
    }
    return chosen;
  }

  /** Whether one more call keeps the candidate within its cap and its capacity. */
  boolean admits(String candidate) {
    if (isEmpty()) {
      return true;
    }
    synchronized (meter) {
      return accounts.belowCap(candidate) && hasRoom(candidate);
    }
  }

  /** Whether a call that is bound to the candidate may stay. For use within {@link #counted}. */
  boolean admitsBound(String candidate) {
    return !accounts.farAboveCap(candidate) && hasRoom(candidate);
  }

  private boolean hasRoom(String candidate) {
    RateLimit allowance = allowances.get(candidate);
    return allowance == null || meter.hasRoom(provider(candidate), allowance, clock.millis());
  }

  private String provider(String candidate) {
    return Objects.requireNonNull(slots.get(candidate), candidate).provider();
  }
}
