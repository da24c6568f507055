package org.qosbind.camunda.internal.runtime;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Optional;
import java.util.function.Function;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;

/** Solved problems by content: versions and tenants of a process mostly pose the same one. */
final class Plans {
  /** Bounds the cache by the problems' size, which varies by orders of magnitude. */
  private static final int MOST_PARTS = 500_000;

  private final Function<Problem, Plan.Solved> planner;
  // Upkeep runs on the caller's thread, so no pool keeps an application's classes alive.
  private final Cache<Problem, Plan.Solved> plans =
      Caffeine.newBuilder()
          .maximumWeight(MOST_PARTS)
          .weigher((Problem problem, Plan.Solved plan) -> size(problem))
          .executor(Runnable::run)
          .build();

  Plans(Function<Problem, Plan.Solved> planner) {
    this.planner = planner;
  }

  /** The optimum, or else the least breach. */
  Plan.Solved solve(Problem problem) {
    return plans.get(problem, planner);
  }

  /** Why a model has no policy on its declared values. */
  Optional<String> whyNone(DefinitionSource source, ProcessModel model) {
    try {
      return !solve(model.problem()).holds()
              && Planner.plan(model.problem()) instanceof Plan.Infeasible why
          ? Optional.of(model.explain(why).toString())
          : Optional.empty();
    } catch (RuntimeException e) {
      return Optional.of(source.place() + ": planning failed: " + e);
    }
  }

  /** The 100 stands for what even the smallest problem and its plan hold. */
  private static int size(Problem problem) {
    int candidates = problem.tasks().stream().mapToInt(task -> task.candidates().size()).sum();
    return 100 + candidates + problem.composition().nodes().size();
  }
}
