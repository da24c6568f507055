package org.qosbind.internal.lp;

import org.qosbind.internal.formula.Mix;

/** One way to decide for all tasks of a block, and its place in the last master solution. */
final class Column {
  /** For each member of the block. */
  final Mix[] mixes;

  /** For each node that the block feeds. */
  final double[] contributions;

  double weight;
  int idleRounds;

  Column(Mix[] mixes, double[] contributions) {
    this.mixes = mixes;
    this.contributions = contributions;
  }

  double cost(int[] nodes, double[] prices) {
    double cost = 0;
    for (int k = 0; k < nodes.length; k++) {
      cost += prices[nodes[k]] * contributions[k];
    }
    return cost;
  }
}
