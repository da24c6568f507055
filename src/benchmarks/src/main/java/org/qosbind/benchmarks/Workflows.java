package org.qosbind.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

/**
 * A family of random problems. Equal seeds give equal problems, and the tightness changes nothing
 * but the bounds.
 *
 * @param attributes how many of {@link #ATTRIBUTES} are weighted, from the first; at least 2
 * @param constraints how many of those are bounded: time on every route, the others in the mean
 */
public record Workflows(
    int tasks, int candidates, Shape shape, Quality quality, int attributes, int constraints) {

  public static final List<Attribute> ATTRIBUTES =
      List.of(
          Attribute.RESPONSE_TIME,
          Attribute.COST,
          Attribute.AVAILABILITY,
          Attribute.REPUTATION,
          Attribute.RELIABILITY,
          Attribute.THROUGHPUT);

  /** The control flow. */
  public enum Shape {
    SEQUENCE,
    /** A random tree of sequences, parallel branches, choices and counted loops. */
    NESTED
  }

  /** How a candidate's values relate. */
  public enum Quality {
    /** Each is uniform. */
    INDEPENDENT,
    /** The cost is e to the sum of the others, each scaled from 0 (worst) to 1 (best). */
    CORRELATED
  }

  public Workflows {
    if (tasks < 1 || candidates < 1 || attributes < 2 || attributes > ATTRIBUTES.size()) {
      throw new IllegalArgumentException("Needs a task, a candidate and 2 to 6 attributes");
    }
    if (constraints < 0 || constraints > attributes) {
      throw new IllegalArgumentException("Needs 0 to " + attributes + " constraints");
    }
  }

  /**
   * One problem, which may be infeasible.
   *
   * @param tightness where each bound lies between the worst value (0) and the best (1) that the
   *     workflow can reach, on the linear scale
   */
  public Problem problem(long seed, double tightness) {
    SplittableRandom random = new SplittableRandom(seed);
    Composition.Builder parts = Composition.builder();
    int root = shape == Shape.NESTED ? nested(parts, 0, tasks, random) : sequence(parts);
    List<Attribute> used = ATTRIBUTES.subList(0, attributes);
    Map<Attribute, Double> weights = new LinkedHashMap<>();
    used.forEach(attribute -> weights.put(attribute, 0.1 + random.nextDouble()));
    List<Task> all = new ArrayList<>();
    for (int task = 0; task < tasks; task++) {
      List<Candidate> options = new ArrayList<>();
      for (int j = 0; j < candidates; j++) {
        options.add(new Candidate("c" + j, "c" + j, qos(random)));
      }
      all.add(new Task("t" + task, options));
    }
    Goals goals = new Goals(used, weights, List.of(), Goals.Objective.EXPECTED);
    Problem free = new Problem(parts.build(root), all, goals);
    return free.withConstraints(
        used.stream().limit(constraints).map(a -> constraint(free, a, tightness)).toList());
  }

  /** What a constraint bounds, when each task has the one candidate that {@code pick} gives. */
  public static double value(
      Problem problem, Constraint constraint, Function<Task, Candidate> pick) {
    Problem bound =
        problem
            .mapTasks(task -> new Task(task.id(), List.of(pick.apply(task))))
            .withConstraints(List.of(constraint.withBound(constraint.upper() ? 1e12 : 0)));
    return ((Plan.Solved) Planner.plan(bound)).constraints().get(0).value();
  }

  private static Constraint constraint(Problem problem, Attribute attribute, double tightness) {
    Scope scope = attribute.equals(Attribute.RESPONSE_TIME) ? Scope.ROUTE : Scope.MEAN;
    Constraint open =
        new Constraint(attribute.name(), scope, attribute, !attribute.higherIsBetter(), 0);
    Comparator<Candidate> badness =
        Comparator.comparingDouble(c -> open.excess(c.qos().get(attribute.name())));
    Aggregation scale = attribute.aggregation();
    double best = scale.linear(value(problem, open, t -> Collections.min(t.candidates(), badness)));
    double worst =
        scale.linear(value(problem, open, t -> Collections.max(t.candidates(), badness)));
    return open.withBound(scale.natural(worst + tightness * (best - worst)));
  }

  private Qos qos(SplittableRandom random) {
    double[] worst = {1000, 10, 0.95, 1, 0.95, 10};
    double[] best = {50, 1, 0.9999, 5, 0.9999, 100};
    Map<String, Double> values = new HashMap<>();
    double merit = 0;
    for (int a = 0; a < attributes; a++) {
      double drawn = random.nextDouble();
      values.put(ATTRIBUTES.get(a).name(), worst[a] + drawn * (best[a] - worst[a]));
      merit += ATTRIBUTES.get(a).equals(Attribute.COST) ? 0 : drawn;
    }
    if (quality == Quality.CORRELATED) {
      values.put(Attribute.COST.name(), Math.exp(merit));
    }
    return Qos.of(values);
  }

  private int sequence(Composition.Builder parts) {
    return parts.add(
        new Node.Seq(IntStream.range(0, tasks).mapToObj(task -> call(parts, task)).toList()));
  }

  private static int call(Composition.Builder parts, int task) {
    return parts.add(new Node.Call("t" + task));
  }

  private static int nested(Composition.Builder parts, int from, int to, SplittableRandom random) {
    if (to - from == 1) {
      return call(parts, from);
    }
    int middle = random.nextInt(from + 1, to);
    int first = nested(parts, from, middle, random);
    int second = nested(parts, middle, to, random);
    int kind = random.nextInt(10);
    if (kind < 2) {
      return parts.add(new Node.And(List.of(first, second)));
    }
    if (kind < 4) {
      double p = random.nextDouble(0.2, 0.8);
      return parts.add(new Node.Xor(List.of(first, second), List.of(p, 1 - p)));
    }
    // Only short bodies loop, so that nested loops do not make a few tasks dwarf the rest.
    if (kind == 4 && to - middle <= 3) {
      second = parts.add(new Node.Loop("loop" + middle, second, 1, random.nextInt(2, 4)));
    }
    return parts.add(new Node.Seq(List.of(first, second)));
  }
}
