package org.qosbind.internal.runtime.routing;

import static org.qosbind.internal.runtime.routing.SkipReason.DRAINED;
import static org.qosbind.internal.runtime.routing.SkipReason.EJECTED;
import static org.qosbind.internal.runtime.routing.SkipReason.HUNG;
import static org.qosbind.internal.runtime.routing.SkipReason.INELIGIBLE;
import static org.qosbind.internal.runtime.routing.SkipReason.PAUSED;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.task.BoundTask;
import org.qosbind.internal.runtime.task.Choice;

/**
 * Checks the candidate of a call that has waited since its pick, under one routing table. A call
 * only leaves its candidate for an <i>obstacle</i>: a {@link SkipReason} up to {@code EJECTED}.
 */
public final class Recheck {
  private static final int OBSTACLES =
      INELIGIBLE.weight + DRAINED.weight + HUNG.weight + PAUSED.weight + EJECTED.weight;

  private final Router router;
  private final RoutingTable table;
  private final RoutingTable.Route route;

  private Recheck(Router router, RoutingTable table, RoutingTable.Route route) {
    this.router = router;
    this.table = table;
    this.route = route;
  }

  /** Null for a task that has no candidates. */
  public static @Nullable Recheck of(Router router, String task) {
    RoutingTable table = router.table();
    RoutingTable.Route route = table.routes().get(task);
    return route == null ? null : new Recheck(router, table, route);
  }

  public BoundTask task() {
    return route.shares().task();
  }

  /** Null for a candidate that is gone. */
  public @Nullable Provider provider(String candidate) {
    return task().slots().containsKey(candidate) ? task().provider(candidate) : null;
  }

  /** Whether new calls may go to it. */
  public boolean works(String candidate) {
    return route.shares().works(candidate);
  }

  /** Zero if it has none. Being gone is one. */
  public int obstacles(String candidate) {
    return route.shares().reasons(candidate) & OBSTACLES;
  }

  /** Whether a call that has just been given this candidate is its probe. */
  public boolean isProbe(String candidate) {
    return EJECTED.isIn(obstacles(candidate)) && hasBetter(route.shares(), candidate);
  }

  /**
   * Whether a waiting call could do better, conditions and groups aside. A probe stays, until its
   * candidate is ejected anew.
   */
  public boolean shouldMove(CallState call, boolean probe) {
    String own = call.candidateId();
    int obstacles = obstacles(own);
    boolean probes =
        probe
            && (obstacles & ~HUNG.weight) == EJECTED.weight
            && call.startedAt() > task().provider(own).breaker.state().since();
    return obstacles != 0 && !probes && hasBetter(route.shares(), own);
  }

  /** The candidate as it is now, if its endpoint is no longer the one that a task was shown. */
  public @Nullable Choice changed(String candidate, @Nullable String shown) {
    BoundTask.Slot slot = task().slots().get(candidate);
    return slot == null || shown == null || shown.equals(slot.choice().endpoint())
        ? null
        : slot.choice();
  }

  private static boolean hasBetter(SharePicker shares, String own) {
    return shares.ranking().stream().anyMatch(other -> isBetter(shares, other, own));
  }

  /** One that must not be called is left for any other, and the rest only for a sound one. */
  private static boolean isBetter(SharePicker shares, String other, String own) {
    int here = shares.reasons(own) & OBSTACLES;
    int there = shares.reasons(other) & OBSTACLES;
    if (INELIGIBLE.isIn(here)) {
      return !INELIGIBLE.isIn(there);
    }
    if (DRAINED.isIn(here)) {
      return there < DRAINED.weight;
    }
    // A pause ends by itself, and is no reason to overload another.
    return here != 0
        && there == 0
        && (here != PAUSED.weight || shares.task().limits.hasRoom(other));
  }

  /**
   * Picks a better candidate, and takes its capacity. The call has not failed, so this is no retry.
   *
   * @param show gives the task its next candidate, and changes nothing if it throws
   * @return the call as it then waits; null if it stays
   */
  public @Nullable CallState move(CallState call, CallContext context, Consumer<Choice> show) {
    SharePicker shares;
    try {
      shares = narrowed(context);
    } catch (NoEligibleCandidateException none) {
      return null;
    }
    List<String> avoided = new ArrayList<>(call.failed());
    Set<String> unfit = new HashSet<>();
    while (hasBetter(shares, call.candidateId())) {
      Choice choice =
          BindingPicker.of(table, router.documents, shares, context)
              .pick(Picker.Kind.RETRY, avoided);
      if (choice == null) {
        break;
      }
      String next = choice.candidateId();
      long now = task().now();
      boolean usable = isBetter(shares, next, call.candidateId()) && unfit.add(next);
      if (usable && FaultLog.TASKS.run("move a waiting task", () -> show.accept(choice))) {
        router.events.tell(
            to -> to.picked(router.source, table.policy().version(), task().id, next));
        return new CallState(next, call.failed(), CallState.Phase.WAITING, call.number(), now);
      }
      task().limits.takeBack(next, now);
      if (!usable) {
        break;
      }
      avoided.add(next);
    }
    return null;
  }

  private SharePicker narrowed(CallContext context) {
    String task = task().id;
    return table.definition().conditions().govern(task)
        ? route
            .cases()
            .narrow(route.shares(), new CandidateFilter(router, table, task, context).narrow(false))
        : route.shares();
  }
}
