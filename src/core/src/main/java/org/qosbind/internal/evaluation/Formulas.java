package org.qosbind.internal.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.formula.Formula.Constant;
import org.qosbind.internal.formula.Formula.Extreme;
import org.qosbind.internal.formula.Formula.Leaf;
import org.qosbind.internal.formula.Formula.Op;
import org.qosbind.internal.formula.Formula.Sum;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;

/** Writes an attribute's linear aggregate over a composition, one step for each of its parts. */
public final class Formulas {

  /** How choices and loops count. */
  public enum View {
    /** By their probabilities. */
    MEAN,
    /** Every path the same, with loops unrolled. */
    PATHS,
    HIGHEST_ROUTE,
    LOWEST_ROUTE;

    public boolean isRoute() {
      return this == HIGHEST_ROUTE || this == LOWEST_ROUTE;
    }
  }

  private final Composition composition;
  private final Map<String, Integer> tasks;
  private final Attribute attribute;
  private final View view;
  private final List<Op> ops = new ArrayList<>();
  private final double[] constants;

  /** Logarithms, because 30 parallel blocks in a row already have 2^30 paths. */
  private final double[] logPaths;

  private Formulas(
      Composition composition, Map<String, Integer> tasks, Attribute attribute, View view) {
    this.composition = composition;
    this.tasks = tasks;
    this.attribute = attribute;
    this.view = view;
    constants = new double[composition.nodes().size() + tasks.size() + 1];
    logPaths = new double[composition.nodes().size()];
  }

  /**
   * The aggregate; step i stands for part i. On a route, an average is left as the sum over its
   * calls, since the number of calls differs between routes.
   */
  public static Formula of(
      Composition composition, Map<String, Integer> tasks, Attribute attribute, View view) {
    Formulas formulas = new Formulas(composition, tasks, attribute, view);
    if (attribute.aggregation() == Aggregation.MIN) {
      return formulas.least();
    }
    for (Node node : composition.nodes()) {
      formulas.add(formulas.step(node));
    }
    boolean average = attribute.aggregation() == Aggregation.AVERAGE && !view.isRoute();
    return average ? formulas.perCall() : new Formula(formulas.ops);
  }

  private Op step(Node node) {
    List<Integer> children = node.children();
    if (children.isEmpty()) {
      return leaf(node);
    }
    int[] operands = new int[children.size()];
    Arrays.setAll(operands, children::get);
    if (view == View.PATHS) {
      return Sum.of(operands, pathWeights(node, operands));
    }
    boolean longest = attribute.aggregation().takesLargest(node);
    if (node instanceof Node.And && longest) {
      int[] lasting = Arrays.stream(operands).filter(o -> !isZero(ops.get(o))).toArray();
      return extreme(lasting, 1);
    }
    if (node instanceof Node.Xor && view.isRoute()) {
      return extreme(operands, view == View.HIGHEST_ROUTE ? 1 : -1);
    }
    double[] weights = new double[operands.length];
    Arrays.setAll(weights, k -> Composition.expectedRuns(node, k));
    if (node instanceof Node.Loop loop && view.isRoute()) {
      weights[0] = loop.count();
    } else if (node instanceof Node.Copies && longest) {
      weights[0] = Math.min(1, weights[0]);
    }
    return Sum.of(operands, weights);
  }

  private Op leaf(Node node) {
    if (node instanceof Node.Call call) {
      return new Leaf(Objects.requireNonNull(tasks.get(call.task()), call.task()));
    }
    return new Constant(attribute.fixedValue(node).orElse(0));
  }

  /** How often the average path through a part passes each child. */
  private double[] pathWeights(Node node, int[] operands) {
    int self = ops.size();
    double[] weights = new double[operands.length];
    Arrays.fill(weights, 1);
    if (node instanceof Node.Loop loop) {
      weights[0] = loop.count() == Node.Loop.UNCOUNTED ? loop.expectedRuns() : loop.count();
      logPaths[self] = weights[0] * logPaths[operands[0]];
    } else if (node instanceof Node.Copies copies) {
      weights[0] = Math.min(1, copies.count());
      logPaths[self] = copies.count() == 0 ? 0 : Math.log(copies.count()) + logPaths[operands[0]];
    } else if (node instanceof Node.Seq) {
      logPaths[self] = Arrays.stream(operands).mapToDouble(o -> logPaths[o]).sum();
    } else {
      double most = Arrays.stream(operands).mapToDouble(o -> logPaths[o]).max().orElseThrow();
      double total = Arrays.stream(operands).mapToDouble(o -> Math.exp(logPaths[o] - most)).sum();
      logPaths[self] = most + Math.log(total);
      Arrays.setAll(weights, k -> Math.exp(logPaths[operands[k]] - most) / total);
    }
    return weights;
  }

  private Formula least() {
    List<Node> nodes = composition.nodes();
    boolean[] runs = new boolean[nodes.size()];
    runs[composition.root()] = true;
    for (int i = composition.root(); i >= 0; i--) {
      Node node = nodes.get(i);
      boolean never =
          (node instanceof Node.Loop loop && loop.count() == 0)
              || (node instanceof Node.Copies copies && copies.count() == 0);
      for (int child : node.children()) {
        runs[child] |= runs[i] && !never;
      }
      if (runs[i] && (node instanceof Node.Call || attribute.fixedValue(node).isPresent())) {
        add(leaf(node));
      }
    }
    if (ops.isEmpty()) {
      for (int task = 0; task < tasks.size(); task++) {
        add(new Leaf(task));
      }
    }
    int[] all = new int[ops.size()];
    Arrays.setAll(all, i -> i);
    add(extreme(all, -1));
    return new Formula(ops);
  }

  private Formula perCall() {
    double[] ones = new double[tasks.size()];
    Arrays.fill(ones, 1);
    double calls = new Formula(ops).evaluate(ones);
    if (calls == 0) {
      Arrays.fill(ones, 1.0 / ones.length);
      return Formula.weighted(ones);
    }
    add(new Sum(new int[] {ops.size() - 1}, new double[] {1 / calls}));
    return new Formula(ops);
  }

  private static Op extreme(int[] operands, int sign) {
    return operands.length > 1 ? new Extreme(operands, sign) : Sum.of(operands, new double[] {1});
  }

  /** Adds a step, as a number where it depends on no task. */
  private void add(Op op) {
    boolean constant = !(op instanceof Leaf);
    for (int operand : op.operands()) {
      constant &= ops.get(operand) instanceof Constant;
    }
    if (constant) {
      constants[ops.size()] = Formula.apply(op, constants);
    }
    ops.add(constant ? new Constant(constants[ops.size()]) : op);
  }

  public static boolean isZero(Op op) {
    return op instanceof Constant constant && constant.value() == 0;
  }
}
