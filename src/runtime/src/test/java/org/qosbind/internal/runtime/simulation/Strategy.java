package org.qosbind.internal.runtime.simulation;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.paper.StaticBindings;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.policy.Selector;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** The plugin and what it is compared with. */
enum Strategy {
  PLUGIN,
  KNOWING,
  STATIC,
  RANDOM_WEIGHTS,
  LOWEST_LATENCY;

  Router router(World world, long seed) {
    SplittableRandom random = new SplittableRandom(~seed);
    Problem declared = world.declared();
    return switch (this) {
      case PLUGIN -> new PluginRouter(world, seed);
      case KNOWING -> new Knowing(random);
      case STATIC -> drawing(StaticBindings.best(declared).orElseThrow().policy(), random);
      case RANDOM_WEIGHTS -> drawing(Planner.leastBreach(declared).policy(), random);
      case LOWEST_LATENCY -> new LowestLatency(declared, random);
    };
  }

  private static Router drawing(Policy policy, SplittableRandom random) {
    return task -> {
      double left = random.nextDouble();
      String drawn = null;
      for (Map.Entry<String, Double> share : policy.of(task).entrySet()) {
        drawn = left >= 0 ? share.getKey() : drawn;
        left -= share.getValue();
      }
      return drawn;
    };
  }

  /** Plans with the true values at the moment when they change. */
  private static final class Knowing implements Router {
    private final Map<String, Selector<String>> selectors = new HashMap<>();
    private Problem planned;

    Knowing(SplittableRandom random) {
      World.TASKS.forEach(task -> selectors.put(task, new Selector<>(random.split())));
    }

    @Override
    public void tick(Problem truth) {
      if (!truth.equals(planned)) {
        planned = truth;
        Policy policy = Planner.leastBreach(truth).policy();
        selectors.forEach((task, selector) -> selector.publish(policy.of(task)));
      }
    }

    @Override
    public String choose(String task) {
      return selectors.get(task).pick();
    }
  }

  /** The least moving average of the time, as load balancers do it, with 2% of calls at random. */
  private static final class LowestLatency implements Router {
    private static final double FAILURE_MILLIS = 1000;

    private final Map<String, Map<String, Double>> averages = new HashMap<>();
    private final SplittableRandom random;

    LowestLatency(Problem declared, SplittableRandom random) {
      this.random = random;
      for (Task task : declared.tasks()) {
        averages.put(task.id(), new LinkedHashMap<>());
        for (Candidate candidate : task.candidates()) {
          averages.get(task.id()).put(candidate.id(), candidate.qos().get("responseTime"));
        }
      }
    }

    @Override
    public String choose(String task) {
      Map<String, Double> times = averages.get(task);
      return random.nextDouble() < 0.02
          ? List.copyOf(times.keySet()).get(random.nextInt(times.size()))
          : times.entrySet().stream().min(Map.Entry.comparingByValue()).orElseThrow().getKey();
    }

    @Override
    public void observe(String task, String candidate, Observation call) {
      double millis = call.failed() ? FAILURE_MILLIS : call.millis();
      averages.get(task).merge(candidate, millis, (old, next) -> old + 0.05 * (next - old));
    }
  }
}
