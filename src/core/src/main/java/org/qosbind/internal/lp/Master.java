package org.qosbind.internal.lp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qosbind.internal.lp.Program.Node;

/**
 * One master problem: the best weights for the columns found so far.
 *
 * <p>Its variables are changes from a base, which is each block's heaviest column. A maximum is its
 * input that is largest at the base plus a variable of at least 0, with a row for each other input.
 * So the simplex starts near the last optimum, and blocks with one column need no row.
 */
final class Master {
  private static final double[] NO_CHANGE = {};
  private static final double NEGLIGIBLE_WEIGHT = 1e-14;

  private final Program program;
  private final List<ColumnPool> pools;
  private final Column[] bases;
  private final double[] atBase;

  /** For each node, its change per unit of each variable. Trailing zeros may be missing. */
  private final double[][] slopes;

  /** For each node, the least and the most that the columns so far can make it. */
  private final double[] least;

  private final double[] most;
  private final int[] leading;
  private final int[] firstRow;
  private final List<double[]> rows = new ArrayList<>();
  private double[] rhs = new double[16];
  private int variables;
  private int width;

  private Master(Program program, List<ColumnPool> pools) {
    this.program = program;
    this.pools = pools;
    int count = program.nodes().length;
    bases = new Column[pools.size()];
    atBase = new double[count];
    slopes = new double[count][];
    Arrays.fill(slopes, NO_CHANGE);
    leading = new int[count];
    firstRow = new int[count];
    for (ColumnPool pool : pools) {
      width += pool.columns.size() - 1;
    }
    least = new double[count];
    most = new double[count];
    for (int b = 0; b < bases.length; b++) {
      findRanges(b);
    }
    program.evaluate(atBase);
    program.evaluate(least);
    program.evaluate(most);
    for (int id = 0; id < count; id++) {
      width += program.nodes()[id].max() && lead(id) ? 1 : 0;
    }
  }

  /**
   * Sets the columns' weights so that the weighted sum of the nodes is least.
   *
   * @param scalings how often to scale rows and columns first
   * @return the price of each node's value at that optimum
   */
  static double[] solve(Program program, List<ColumnPool> pools, double[] objective, int scalings) {
    Master master = new Master(program, pools);
    master.addColumns();
    master.addNodes();
    double[] cost = new double[master.width];
    for (int id = 0; id < objective.length; id++) {
      if (objective[id] != 0) {
        add(cost, objective[id], master.slopes[id]);
      }
    }
    Simplex.PrimalDual answer =
        Simplex.solveScaled(
            cost, master.rows, Arrays.copyOf(master.rhs, master.rows.size()), scalings);
    master.setWeights(answer.values());
    return master.prices(objective, answer.prices());
  }

  private void findRanges(int block) {
    ColumnPool pool = pools.get(block);
    bases[block] = pool.heaviest();
    for (int k = 0; k < pool.nodes.length; k++) {
      double base = bases[block].contributions[k];
      double low = base;
      double high = base;
      for (Column column : pool.columns) {
        low = Math.min(low, column.contributions[k]);
        high = Math.max(high, column.contributions[k]);
      }
      atBase[pool.nodes[k]] += base;
      least[pool.nodes[k]] += low;
      most[pool.nodes[k]] += high;
    }
  }

  /** Finds a maximum's leading input, and says whether another could overtake it. */
  private boolean lead(int id) {
    int[] inputs = program.nodes()[id].inputs();
    for (int k = 1; k < inputs.length; k++) {
      leading[id] = atBase[inputs[k]] > atBase[inputs[leading[id]]] ? k : leading[id];
    }
    for (int k = 0; k < inputs.length; k++) {
      if (isRival(id, k)) {
        return true;
      }
    }
    return false;
  }

  /** Only an input that can overtake the leading one needs a row. */
  private boolean isRival(int id, int input) {
    int[] inputs = program.nodes()[id].inputs();
    return input != leading[id] && most[inputs[input]] > least[inputs[leading[id]]];
  }

  private void addColumns() {
    for (int b = 0; b < bases.length; b++) {
      ColumnPool pool = pools.get(b);
      Column base = bases[b];
      int first = variables;
      for (Column column : pool.columns) {
        if (column != base) {
          for (int k = 0; k < pool.nodes.length; k++) {
            writable(pool.nodes[k])[variables] = column.contributions[k] - base.contributions[k];
          }
          variables++;
        }
      }
      if (variables > first) {
        double[] row = new double[variables];
        Arrays.fill(row, first, variables, 1);
        addRow(row, 1);
      }
    }
  }

  private void addNodes() {
    for (int id : program.order()) {
      Node node = program.nodes()[id];
      if (node.max()) {
        addMaximum(id, node.inputs());
      } else {
        for (int k = 0; k < node.inputs().length; k++) {
          if (slopes[node.inputs()[k]].length > 0) {
            add(writable(id), node.weights()[k], slopes[node.inputs()[k]]);
          }
        }
      }
    }
  }

  private void addMaximum(int id, int[] inputs) {
    if (!lead(id)) {
      slopes[id] = slopes[inputs[leading[id]]];
      return;
    }
    double[] slope = writable(id);
    add(slope, 1, slopes[inputs[leading[id]]]);
    slope[variables++] = 1;
    firstRow[id] = rows.size();
    for (int k = 0; k < inputs.length; k++) {
      if (isRival(id, k)) {
        double[] row = Arrays.copyOf(slopes[inputs[k]], width);
        add(row, -1, slope);
        addRow(row, atBase[id] - atBase[inputs[k]]);
      }
    }
  }

  private double[] writable(int id) {
    if (slopes[id].length == 0) {
      slopes[id] = new double[width];
    }
    return slopes[id];
  }

  private void addRow(double[] row, double bound) {
    if (rows.size() == rhs.length) {
      rhs = Arrays.copyOf(rhs, 2 * rhs.length);
    }
    rhs[rows.size()] = bound;
    rows.add(row);
  }

  private static void add(double[] target, double factor, double[] source) {
    for (int j = 0; j < source.length; j++) {
      target[j] += factor * source[j];
    }
  }

  private void setWeights(double[] values) {
    int variable = 0;
    for (int b = 0; b < bases.length; b++) {
      double total = 0;
      for (Column column : pools.get(b).columns) {
        if (column != bases[b]) {
          double value = values[variable++];
          column.weight = value > NEGLIGIBLE_WEIGHT ? value : 0;
          total += column.weight;
        }
      }
      bases[b].weight = 1 - total > NEGLIGIBLE_WEIGHT ? 1 - total : 0;
      total += bases[b].weight;
      for (Column column : pools.get(b).columns) {
        column.weight /= total;
        column.idleRounds = column.weight > 0 ? 0 : column.idleRounds + 1;
      }
    }
  }

  /**
   * Passes prices down the network. A maximum hands out exactly its own price, so the prices give a
   * valid bound even if the solver's are off.
   */
  private double[] prices(double[] objective, double[] rowPrices) {
    double[] prices = objective.clone();
    for (int at = program.order().length - 1; at >= 0; at--) {
      int id = program.order()[at];
      Node node = program.nodes()[id];
      double left = prices[id];
      int row = firstRow[id];
      for (int k = 0; k < node.inputs().length; k++) {
        if (!node.max()) {
          prices[node.inputs()[k]] += prices[id] * node.weights()[k];
        } else if (isRival(id, k)) {
          double part = Math.min(left, rowPrices[row++]);
          prices[node.inputs()[k]] += part;
          left -= part;
        }
      }
      if (node.max()) {
        prices[node.inputs()[leading[id]]] += left;
      }
    }
    return prices;
  }
}
