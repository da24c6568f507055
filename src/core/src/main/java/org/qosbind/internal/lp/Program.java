package org.qosbind.internal.lp;

import java.util.List;
import org.qosbind.internal.formula.Domain;

/**
 * A linear program in the shape that column generation uses: a network of sums and maxima over what
 * blocks of tasks contribute. A limit is the maximum of its excess and 0, so it joins the objective
 * as an exact penalty and no master problem is ever infeasible.
 *
 * @param order all nodes, each after its inputs
 * @param loss the node to lower
 * @param excesses for each limit, the node of its excess
 * @param breaches for each limit, the node of the larger of its excess and 0
 */
@SuppressWarnings("ArrayRecordComponent")
record Program(
    List<Domain> domains,
    Node[] nodes,
    int[] order,
    List<Block> blocks,
    int loss,
    int[] excesses,
    int[] breaches) {

  /** The largest input if {@code max}; else the constant, weighted inputs and contributions. */
  record Node(boolean max, int[] inputs, double[] weights, double constant) {}

  /**
   * Tasks that feed the same nodes. One column of the master problem decides for all of them, so a
   * plain sequence has a master of a few rows however long it is.
   *
   * @param nodes the nodes that it feeds; a member's feeds name them by position
   * @param peak the position of the node that takes the largest of its members' peak values, or -1
   */
  record Block(List<Member> members, int[] nodes, int peak) {}

  /**
   * One task of a block.
   *
   * @param series the distinct arrays of candidate values that its feeds use
   * @param peak the feed that the block's peak takes, or -1
   */
  record Member(int task, double[][] series, Feed[] feeds, int peak) {}

  /** A task adds {@code factor} times its mean of a series to the node at {@code position}. */
  record Feed(int position, int series, double factor) {}

  /** Adds each node's constant and inputs to the contributions that {@code values} holds. */
  void evaluate(double[] values) {
    for (int id : order) {
      Node node = nodes[id];
      double value = node.max ? Double.NEGATIVE_INFINITY : values[id] + node.constant;
      for (int k = 0; k < node.inputs.length; k++) {
        double input = values[node.inputs[k]];
        value = node.max ? Math.max(value, input) : value + node.weights[k] * input;
      }
      values[id] = value;
    }
  }

  /** The weight of each node in a sum of the loss and each limit's breach. */
  double[] objective(double lossWeight, double[] penalties) {
    double[] objective = new double[nodes.length];
    objective[loss] = lossWeight;
    for (int c = 0; c < penalties.length; c++) {
      objective[breaches[c]] = penalties[c];
    }
    return objective;
  }

  /** A first guess at the prices, in which every input of a maximum counts the same. */
  double[] evenPrices(double ofLimits) {
    double[] even = new double[nodes.length];
    even[loss] = 1;
    for (int breach : breaches) {
      even[breach] = ofLimits;
    }
    for (int at = even.length - 1; at >= 0; at--) {
      Node node = nodes[order[at]];
      for (int k = 0; k < node.inputs.length; k++) {
        double part = node.max ? 1.0 / node.inputs.length : node.weights[k];
        even[node.inputs[k]] += even[order[at]] * part;
      }
    }
    return even;
  }

  /** What the nodes' constants cost. */
  double constant(double[] prices) {
    double total = 0;
    for (int id = 0; id < prices.length; id++) {
      total += prices[id] * nodes[id].constant;
    }
    return total;
  }

  double breach(double[] values) {
    double breach = 0;
    for (int id : breaches) {
      breach += values[id];
    }
    return breach;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
