package org.qosbind.internal.planning.bindings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.qosbind.internal.evaluation.Distribution;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.InstanceConstraint;
import org.qosbind.internal.planning.constraints.LinearConstraint;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/**
 * Linear limits under which a binding tends to keep a percentage. Where chance is left within an
 * instance, the probability of a breach is no linear function, so pricing tries each of these: the
 * bound on all routes but the rare ones, with more or less allowance for the spread of times.
 */
final class PercentileSurrogates {
  /** Routes count as rare below these multiples of the allowance. */
  private static final double[] RARITIES = {0, 0.1, 0.5, 1.001, 3, 10};

  /** How far values move from their mean towards their own quantile. */
  private static final double[] MARGINS = {0.15, 0.3, 0.5, 0.75, 1};

  private static final double RAREST = 1e-6;

  /** The logarithm of the price on the mean is sought between minus this and this. */
  private static final double LOG_PRICE_RANGE = 8;

  private static final int BISECTIONS = 12;

  private PercentileSurrogates() {}

  static List<Term> of(CompiledProblem compiled, InstanceConstraint promise) {
    Set<Composition> likely = new LinkedHashSet<>();
    for (double rarity : RARITIES) {
      double least = Math.max(RAREST, Math.min(0.5, rarity * promise.allowance()));
      likely.add(without(compiled.problem.composition().of(promise.constraint()), least));
    }
    List<Term> terms = new ArrayList<>();
    for (Composition composition : likely) {
      for (double margin : promise.varies() ? MARGINS : new double[] {0}) {
        List<Task> tasks =
            compiled.problem.tasks().stream()
                .map(task -> margin == 0 ? task : task.map(c -> pessimistic(c, promise, margin)))
                .toList();
        CompiledProblem pessimistic =
            new CompiledProblem(new Problem(composition, tasks, compiled.problem.goals()));
        Term term = new InstanceConstraint(pessimistic, promise.constraint()).onRoutes.term;
        if (term.quantity().formula().convex(term.sign())) {
          terms.add(term);
        }
      }
    }
    return terms;
  }

  /**
   * A Lagrangian heuristic: the cheapest bindings under a price on the attribute's mean, which is
   * bisected to where a binding just keeps the promise. Where a breach is the sum of many small
   * random parts, the mean predicts it better than any route.
   *
   * @param miss a binding's chance to break the promise, as a multiple of the allowance
   */
  static List<int[]> lagrangian(
      CompiledProblem compiled,
      InstanceConstraint promise,
      double[][] costs,
      int[][] allowed,
      ToDoubleFunction<int[]> miss) {
    double factor = new LinearConstraint(compiled, promise.constraint()).term.factor();
    double[][] values = compiled.values(promise.constraint().attribute()).linear();
    Map<String, Double> visits = compiled.problem.composition().of(promise.constraint()).visits();
    List<int[]> bindings = new ArrayList<>();
    double low = -LOG_PRICE_RANGE;
    double high = LOG_PRICE_RANGE;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      int[] binding = new int[costs.length];
      for (int task = 0; task < binding.length; task++) {
        double price =
            Math.exp(middle)
                * factor
                * visits.getOrDefault(compiled.problem.tasks().get(task).id(), 0.0);
        double least = Double.POSITIVE_INFINITY;
        for (int j : allowed[task]) {
          double cost = costs[task][j] + price * values[task][j];
          binding[task] = cost < least ? j : binding[task];
          least = Math.min(least, cost);
        }
      }
      bindings.add(binding);
      if (miss.applyAsDouble(binding) > 1) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return bindings;
  }

  private static Candidate pessimistic(
      Candidate candidate, InstanceConstraint promise, double margin) {
    Attribute attribute = promise.constraint().attribute();
    double factor =
        Distribution.of(candidate.spread(attribute))
            .quantile(promise.constraint().upper(), promise.allowance());

    double value = candidate.qos().get(attribute.name()) * (1 + margin * (factor - 1));
    return candidate.withQos(candidate.qos().with(Map.of(attribute.name(), value)));
  }

  /** Drops the branches and rounds that run less often than {@code least} for each instance. */
  private static Composition without(Composition composition, double least) {
    List<Node> nodes = new ArrayList<>(composition.nodes());
    double[] runs = composition.runs();
    for (int i = 0; i < nodes.size(); i++) {
      double needed = least / Math.min(1, runs[i]);
      if (nodes.get(i) instanceof Node.Xor xor) {
        double enough = Math.min(needed, Collections.max(xor.probabilities()));
        List<Integer> kept = new ArrayList<>();
        for (int k = 0; k < xor.children().size(); k++) {
          if (xor.probabilities().get(k) >= enough) {
            kept.add(xor.children().get(k));
          }
        }
        nodes.set(i, new Node.Xor(kept, Collections.nCopies(kept.size(), 1.0 / kept.size())));
      } else if (nodes.get(i) instanceof Node.Loop loop && loop.probability() < 1) {
        double rounds = Math.log(Math.min(1, needed)) / Math.log(loop.probability());
        int count = (int) Math.min(Math.min(loop.count(), Node.Loop.UNCOUNTED - 1), rounds);
        nodes.set(i, new Node.Loop(loop.element(), loop.body(), 1, count));
      }
    }
    Composition timed = composition.timed();
    return new Composition(nodes, timed == null ? null : without(timed, least));
  }
}
