package org.qosbind.internal.planning;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.lp.Simplex;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.Utility;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

/**
 * The best mix of whole bindings, by listing every binding and every way that an instance can go.
 */
final class AllBindings {
  private AllBindings() {}

  /** For ceilings on cost and time, and weights on attributes that add up. */
  static OptionalDouble utility(Problem problem) {
    Simplex.silence();
    Optimisation.Environment environment = Optimisation.newEnvironment();
    environment.clearPresolvers();
    ExpressionsBasedModel model = environment.newModel();
    model.options.linear().primal();
    Expression one = model.addExpression().level(1);
    Map<Constraint, Expression> rows = new HashMap<>();
    problem.goals().constraints().forEach(c -> rows.put(c, model.addExpression().upper(1e-12)));
    Utility utility = Utility.of(new CompiledProblem(problem));
    int count =
        problem.tasks().stream().mapToInt(t -> t.candidates().size()).reduce(1, (a, b) -> a * b);
    for (int number = 0; number < count; number++) {
      int[] binding = new int[problem.tasks().size()];
      Map<String, Qos> chosen = new HashMap<>();
      for (int t = 0, rest = number; t < binding.length; t++) {
        Task task = problem.tasks().get(t);
        binding[t] = rest % task.candidates().size();
        rest /= task.candidates().size();
        chosen.put(task.id(), task.candidates().get(binding[t]).qos());
      }
      Variable share = model.addVariable().lower(0).weight(utility.at(Mix.of(binding)));
      one.set(share, 1);
      rows.forEach(
          (c, row) ->
              row.set(share, excess(c, ways(problem, problem.composition().root(), c, chosen))));
    }
    Optimisation.Result result = model.maximise();
    return result.getState().isOptimal()
        ? OptionalDouble.of(result.getValue())
        : OptionalDouble.empty();
  }

  private static double excess(Constraint c, Map<Double, Double> ways) {
    var all = ways.entrySet().stream();
    if (c.scope() instanceof Scope.Percent percent) {
      return all.filter(w -> w.getKey() > c.bound()).mapToDouble(Map.Entry::getValue).sum()
          - (1 - percent.share());
    }
    if (c.scope() instanceof Scope.Always) {
      return all.anyMatch(w -> w.getKey() > c.bound()) ? 1 : 0;
    }
    return all.mapToDouble(w -> w.getKey() * w.getValue()).sum() / c.bound() - 1;
  }

  /** The probability of each value, which is 0 for a route that never runs. */
  private static Map<Double, Double> ways(
      Problem problem, int part, Constraint c, Map<String, Qos> chosen) {
    Node node = problem.composition().nodes().get(part);
    if (node instanceof Node.Call call) {
      return Map.of(chosen.get(call.task()).get(c.attribute().name()), 1.0);
    } else if (node instanceof Node.Fixed fixed) {
      return Map.of(fixed.qos().get(c.attribute().name()), 1.0);
    }
    var inside = node.children().stream().map(child -> ways(problem, child, c, chosen)).toList();
    Map<Double, Double> result = new HashMap<>();
    if (node instanceof Node.Xor xor) {
      IntStream.range(0, inside.size())
          .forEach(k -> add(result, xor.probabilities().get(k), inside.get(k)));
      return result;
    }
    Map<Double, Double> total = Map.of(0.0, 1.0);
    if (node instanceof Node.Loop loop) {
      for (int runs = 0; runs <= loop.count(); runs++) {
        double stop = runs == loop.count() ? 1 : 1 - loop.probability();
        add(result, Math.pow(loop.probability(), runs) * stop, total);
        total = join(total, inside.get(0), false);
      }
      return result;
    }
    boolean longest = c.attribute() == Attribute.RESPONSE_TIME && !(node instanceof Node.Seq);
    for (var next :
        node instanceof Node.Copies copies
            ? Collections.nCopies(copies.count(), inside.get(0))
            : inside) {
      total = join(total, next, longest);
    }
    return total;
  }

  private static void add(Map<Double, Double> into, double probability, Map<Double, Double> ways) {
    ways.forEach((value, mass) -> into.merge(value, probability * mass, Double::sum));
  }

  private static Map<Double, Double> join(
      Map<Double, Double> a, Map<Double, Double> b, boolean max) {
    Map<Double, Double> joined = new HashMap<>();
    a.forEach(
        (x, p) ->
            b.forEach((y, q) -> joined.merge(max ? Math.max(x, y) : x + y, p * q, Double::sum)));
    return joined;
  }
}
