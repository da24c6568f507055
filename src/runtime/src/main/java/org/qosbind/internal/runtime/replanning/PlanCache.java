package org.qosbind.internal.runtime.replanning;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.Exploration;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.planning.constraints.WarmStart;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.budget.Paces;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.definition.Events;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers solved problems, since versions and tenants of a process mostly pose the same one, and
 * each definition's warm start. Thread-safe; no lock is held during a solve.
 */
public final class PlanCache {
  private static final Logger LOG = LoggerFactory.getLogger(PlanCache.class);

  /** Bounds each cache by the problems' size, which varies by orders of magnitude. */
  private static final int MOST_PARTS = 500_000;

  private record Sized<T>(T value, int size) {}

  /**
   * Exploration's what-ifs differ from the real problem in most tasks, so each has its own start.
   */
  private record Starts(WarmStart real, WarmStart whatIf) {}

  private final BiFunction<Problem, WarmStart, Plan.Solved> planner;
  private final Events events;

  /** By problem, or by an input's fingerprint. */
  private final Cache<Object, Sized<Plan.Solved>> plans = bounded(Caffeine.newBuilder());

  /** By definition, from its first re-plan for as long as it is loaded and there is room. */
  private final Cache<Object, Sized<Starts>> starts = bounded(Caffeine.newBuilder().weakKeys());

  public PlanCache(BiFunction<Problem, WarmStart, Plan.Solved> planner, Events events) {
    this.planner = planner;
    this.events = events;
  }

  private Plan.Solved timed(Problem problem, WarmStart warm) {
    long start = System.nanoTime();
    try {
      return planner.apply(problem, warm);
    } finally {
      long nanos = System.nanoTime() - start;
      events.tell(to -> to.solved(nanos));
    }
  }

  private static <T> Cache<Object, Sized<T>> bounded(Caffeine<Object, Object> builder) {
    // Upkeep runs on the caller's thread, so no pool keeps an application's classes alive.
    return builder
        .maximumWeight(MOST_PARTS)
        .weigher((Object key, Sized<T> entry) -> entry.size)
        .executor(Runnable::run)
        .build();
  }

  /** The optimum, or else the least breach. */
  Plan.Solved solve(Problem problem) {
    return cached(problem, () -> new Sized<>(timed(problem, new WarmStart()), size(problem)));
  }

  private Plan.Solved cached(Object key, Supplier<Sized<Plan.Solved>> solve) {
    Sized<Plan.Solved> plan = plans.getIfPresent(key);
    if (plan == null) {
      plan = solve.get();
      plans.put(key, plan);
    }
    return plan.value;
  }

  /**
   * The plan with exploration, for a definition that has had one before.
   *
   * @param fingerprint stands for the input and the share, so that no problem is hashed
   */
  Plan.Solved replan(Object owner, String fingerprint, PlanningInput now, double share) {
    if (now.problem().goals().perInstance()) {
      // The search for bindings that host exploration poses the same problems again and again.
      return Exploration.plan(now, share, this::solve);
    }
    return cached(fingerprint, () -> solveWarm(owner, now, share));
  }

  private Sized<Plan.Solved> solveWarm(Object owner, PlanningInput now, double share) {
    // Taken out while in use, so that a failure leaves nothing half changed behind.
    Sized<Starts> kept = starts.asMap().remove(owner);
    Starts warm = kept != null ? kept.value : new Starts(new WarmStart(), new WarmStart());
    Problem real = now.usable();
    Plan.Solved plan =
        Exploration.plan(
            now, share, problem -> timed(problem, problem.equals(real) ? warm.real : warm.whatIf));
    starts.put(owner, new Sized<>(warm, size(real)));
    return new Sized<>(plan, size(real));
  }

  /**
   * Why a model has no policy on its declared values. One whose {@link
   * ProcessModel#lenientProblem()} has a policy only gets a warning.
   */
  public Optional<String> whyNone(DefinitionSource source, ProcessModel model) {
    try {
      // A budget depends on traffic and on the day of the month, so it refuses no deployment.
      Problem problem = Paces.withoutBudgets(model.problem());
      Optional<String> why = conflict(problem).map(none -> model.explain(none).toString());
      if (why.isPresent()
          && model
              .lenientProblem()
              .map(Paces::withoutBudgets)
              .filter(lenient -> !lenient.equals(problem) && conflict(lenient).isEmpty())
              .isPresent()) {
        LOG.warn("{} The process runs with the least breach.", why.get());
        return Optional.empty();
      }
      return why;
    } catch (RuntimeException e) {
      return Optional.of(source.place() + ": planning failed: " + e);
    }
  }

  private Optional<Plan.Infeasible> conflict(Problem problem) {
    // The least breach also gives way on capacities, which a deployment must keep.
    boolean inDoubt =
        !solve(problem).holds() || !problem.goals().rules().equals(ContractTerms.NONE);
    return inDoubt && Planner.plan(problem) instanceof Plan.Infeasible why
        ? Optional.of(why)
        : Optional.empty();
  }

  /** The 100 stands for what even the smallest problem and its plan hold. */
  private static int size(Problem problem) {
    int candidates = problem.tasks().stream().mapToInt(task -> task.candidates().size()).sum();
    Composition timed = problem.composition().timed();
    return 100
        + candidates
        + problem.composition().nodes().size()
        + (timed == null ? 0 : timed.nodes().size());
  }
}
