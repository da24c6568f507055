package org.qosbind.internal.runtime.routing;

import static org.qosbind.internal.runtime.routing.SkipReason.DRAINED;
import static org.qosbind.internal.runtime.routing.SkipReason.EJECTED;
import static org.qosbind.internal.runtime.routing.SkipReason.FAILED;
import static org.qosbind.internal.runtime.routing.SkipReason.FULL;
import static org.qosbind.internal.runtime.routing.SkipReason.HUNG;
import static org.qosbind.internal.runtime.routing.SkipReason.INELIGIBLE;
import static org.qosbind.internal.runtime.routing.SkipReason.OVER_CAP;
import static org.qosbind.internal.runtime.routing.SkipReason.PAUSED;
import static org.qosbind.internal.runtime.routing.SkipReason.SILENT;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.graph.Vertex.Kind;
import org.qosbind.internal.policy.Selector;
import org.qosbind.internal.runtime.provider.Load;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.task.BoundTask;
import org.qosbind.internal.runtime.task.BoundTask.Slot;
import org.qosbind.internal.runtime.task.Choice;

/**
 * Picks by a task's shares, among the candidates with the least {@link SkipReason}s. Thread-safe.
 *
 * @param ranking the candidates, the best by the process's weights first
 * @param narrowing null for a task without conditions or a group
 */
record SharePicker(
    BoundTask task,
    List<String> ranking,
    Selector<String> selector,
    Fallbacks fallbacks,
    Balancing balancing,
    @Nullable Narrowing narrowing)
    implements Picker {
  @Override
  public @Nullable Choice pick(Kind kind, List<String> failed) {
    boolean calm = task.pool.review(task.now());
    if (kind != Kind.FIRST) {
      int ruledOut =
          kind == Kind.FAILOVER ? DRAINED.weight + HUNG.weight + PAUSED.weight + FAILED.weight : 0;
      return counted(() -> best(failed, INELIGIBLE.weight + ruledOut));
    }
    // The usual case: no reason can apply to any candidate.
    if (narrowing == null && task.limits.isEmpty() && calm) {
      return started(task.slot(selector.pick()).choice());
    }
    Choice probe = probe(candidate -> true);
    return started(probe != null ? probe : counted(() -> best(failed, INELIGIBLE.weight)));
  }

  /** The reasons that hold whatever the call. */
  int reasons(String candidate) {
    Slot slot = task.slots().get(candidate);
    if (slot == null || !isEligible(slot)) {
      return INELIGIBLE.weight;
    }
    Provider provider = task.pool.find(slot.provider());
    if (provider == null) {
      return 0;
    }
    boolean silent =
        provider.load.state() != Load.State.ANSWERING || provider.backlog.isSilent(task.now());
    return DRAINED.when(provider.record().drained())
        + HUNG.when(silent && provider.ejected())
        + PAUSED.when(provider.throttler.isPaused(task.now()))
        + EJECTED.when(provider.ejected())
        + SILENT.when(silent);
  }

  private int reasons(String candidate, List<String> failed) {
    return reasons(candidate)
        + FAILED.when(failed.contains(candidate))
        + OVER_CAP.when(!task.limits.belowCap(candidate))
        + FULL.when(!task.limits.hasRoom(candidate));
  }

  private boolean isEligible(Slot slot) {
    boolean open = slot.candidate().maxShare() > 0;
    return narrowing == null
        ? open
        : narrowing.allowed().contains(slot.candidate().id()) && (open || narrowing.pinned());
  }

  private @Nullable String best(List<String> failed, int ruledOut) {
    String usual = among(candidate -> reasons(candidate, failed) == 0, 0, failed);
    if (usual != null) {
      return usual;
    }
    // Each is judged once, since another thread may eject it at any moment.
    NavigableMap<Integer, Set<String>> byReasons = new TreeMap<>();
    for (String candidate : ranking) {
      byReasons.computeIfAbsent(reasons(candidate, failed), key -> new HashSet<>()).add(candidate);
    }
    byReasons.keySet().removeIf(reasons -> (reasons & ruledOut) != 0);
    var least = byReasons.firstEntry();
    return least == null ? null : among(least.getValue()::contains, least.getKey(), failed);
  }

  /** Decides between candidates that all have the same reasons against them. */
  private @Nullable String among(Predicate<String> tied, int reasons, List<String> failed) {
    String planned =
        EJECTED.isIn(reasons) || FAILED.isIn(reasons) ? null : fallbacks.next(failed, tied);
    // The plan's order rests on the planned times.
    if (planned != null && !task.provider(planned).load.isOffPlan(task.now())) {
      return planned;
    }
    String owed = OVER_CAP.isIn(reasons) || FULL.isIn(reasons) ? null : task.limits.owed(tied);
    if (owed != null) {
      return owed;
    }
    if (EJECTED.isIn(reasons)) {
      // The fewest failures since an answer, so that each gets its turn.
      return least(tied, candidate -> task.provider(candidate).breaker.run());
    }
    if (FAILED.isIn(reasons)) {
      return least(tied, failed::lastIndexOf);
    }
    // A group's other tasks follow this choice, which the balancer could not weigh.
    String byLoad = peers().isEmpty() ? balancing.pick(task, ranking, tied) : null;
    String preferred = byLoad != null ? byLoad : planned;
    String byShares = preferred != null ? preferred : selector.pick(tied);
    return byShares != null ? byShares : ranking.stream().filter(tied).findFirst().orElse(null);
  }

  private @Nullable String least(Predicate<String> tied, ToIntFunction<String> key) {
    return ranking.stream().filter(tied).min(Comparator.comparingInt(key)).orElse(null);
  }

  /** An ejected candidate whose probe is due, and that the call can afford. */
  @Nullable Choice probe(Predicate<String> harmless) {
    for (Provider provider : task.pool.ejected()) {
      String candidate = task.candidateOf(provider);
      if (candidate != null
          && (reasons(candidate, List.of()) & ~(HUNG.weight + SILENT.weight)) == EJECTED.weight
          && provider.load.allowsProbe(task.now())
          && provider.breaker.claimProbe(task.now(), () -> harmless.test(candidate))) {
        return send(candidate);
      }
    }
    return null;
  }

  /** Tells the breaker that a first attempt goes out. */
  @Nullable Choice started(@Nullable Choice choice) {
    if (choice != null) {
      task.provider(choice.candidateId()).breaker.started();
    }
    return choice;
  }

  /** Sends a call to this candidate, whatever its limits. */
  @Nullable Choice send(String candidate) {
    return counted(() -> candidate);
  }

  /** Sends a call to this candidate if it has room, and is not far above its cap. */
  @Nullable Choice offer(String candidate) {
    return counted(() -> task.limits.admitsBound(candidate) ? candidate : null);
  }

  private @Nullable Choice counted(Supplier<@Nullable String> picking) {
    String candidate = task.limits.counted(picking);
    return candidate == null ? null : task.slot(candidate).choice();
  }

  /**
   * Whether it is an eligible candidate, and has none of the reasons that hold whatever the call.
   */
  boolean works(String candidate) {
    return reasons(candidate) == 0;
  }

  /** The working candidates that have not failed, the best first. */
  List<String> working(List<String> failed) {
    return ranking.stream().filter(c -> works(c) && !failed.contains(c)).toList();
  }

  /** The tasks that will follow this call's choice. */
  List<String> peers() {
    return narrowing == null ? List.of() : narrowing.peers();
  }
}
