package org.qosbind.internal.lp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.lp.Program.Block;
import org.qosbind.internal.lp.Program.Feed;
import org.qosbind.internal.lp.Program.Member;

/** The columns of one block or a part of it, and the pricing that finds further ones. */
final class ColumnPool {
  final int[] nodes;
  final List<Column> columns = new ArrayList<>();
  private final Block block;
  private final TaskPricing[] pricings;

  private ColumnPool(Block block, TaskPricing[] pricings) {
    this.block = block;
    nodes = block.nodes();
    this.pricings = pricings;
  }

  ColumnPool(Block block, List<Domain> domains) {
    this.block = block;
    nodes = block.nodes();
    pricings = new TaskPricing[block.members().size()];
    for (int m = 0; m < pricings.length; m++) {
      Member member = block.members().get(m);
      pricings[m] = new TaskPricing(member, domains.get(member.task()));
    }
  }

  /**
   * For each pool, the cheapest of all possible columns at these prices of the nodes. Pools with a
   * peak are priced under one ceiling, since the master splits its price arbitrarily where they
   * tie.
   */
  static List<Column> cheapest(List<ColumnPool> pools, double[] prices) {
    List<TaskPricing> peaked = new ArrayList<>();
    double peakPrice = 0;
    for (ColumnPool pool : pools) {
      for (TaskPricing pricing : pool.pricings) {
        pricing.setPrices(pool.nodes, prices);
      }
      if (pool.hasPeak()) {
        peakPrice += prices[pool.nodes[pool.block.peak()]];
        Collections.addAll(peaked, pool.pricings);
      }
    }
    Mix[] underCeiling =
        peakPrice > 0
            ? PeakPricing.cheapest(peaked.toArray(TaskPricing[]::new), peakPrice)
            : new Mix[0];
    List<Column> cheapest = new ArrayList<>(pools.size());
    int taken = 0;
    for (ColumnPool pool : pools) {
      Mix[] mixes = new Mix[pool.pricings.length];
      for (int m = 0; m < mixes.length; m++) {
        mixes[m] =
            pool.hasPeak() && peakPrice > 0
                ? underCeiling[taken++]
                : pool.pricings[m].cheapestMix();
      }
      cheapest.add(pool.column(mixes));
    }
    return cheapest;
  }

  boolean hasPeak() {
    return block.peak() >= 0;
  }

  int[] tasks() {
    return Arrays.stream(pricings).mapToInt(pricing -> pricing.member.task()).toArray();
  }

  /** An empty pool for the members at these positions. A pool with a peak must keep all of them. */
  ColumnPool part(int[] members) {
    return new ColumnPool(
        block, Arrays.stream(members).mapToObj(m -> pricings[m]).toArray(TaskPricing[]::new));
  }

  /** Adds an earlier column. A task that may no longer take its mix gets the best that it may. */
  void restore(Mix[] earlier, double[] prices) {
    Mix[] mixes = earlier.clone();
    for (int m = 0; m < mixes.length; m++) {
      if (!pricings[m].domain.admits(mixes[m], 0)) {
        pricings[m].setPrices(nodes, prices);
        mixes[m] = pricings[m].cheapestMix();
      }
    }
    columns.add(column(mixes));
  }

  boolean has(Column column) {
    for (Column known : columns) {
      if (Arrays.equals(known.contributions, column.contributions)) {
        return true;
      }
    }
    return false;
  }

  Column column(Mix[] mixes) {
    double[] contributions = new double[nodes.length];
    if (block.peak() >= 0) {
      contributions[block.peak()] = Double.NEGATIVE_INFINITY;
    }
    for (int m = 0; m < mixes.length; m++) {
      Member member = pricings[m].member;
      int only = mixes[m].candidates().length == 1 ? mixes[m].candidates()[0] : -1;
      for (Feed feed : member.feeds()) {
        int at = feed.position();
        double[] values = member.series()[feed.series()];
        double value = feed.factor() * (only >= 0 ? values[only] : mixes[m].mean(values));
        contributions[at] =
            at == block.peak() ? Math.max(contributions[at], value) : contributions[at] + value;
      }
    }
    return new Column(mixes, contributions);
  }

  /** The least cost among the columns that it has. */
  double leastCost(double[] prices) {
    double least = Double.POSITIVE_INFINITY;
    for (Column column : columns) {
      least = Math.min(least, column.cost(nodes, prices));
    }
    return least;
  }

  Column heaviest() {
    Column heaviest = columns.get(0);
    for (Column column : columns) {
      heaviest = column.weight > heaviest.weight ? column : heaviest;
    }
    return heaviest;
  }

  /** Writes the weighted mean of the columns into the policy, for the block's tasks. */
  void blend(Mix[] policy, List<Domain> domains) {
    List<Column> used = new ArrayList<>(columns);
    used.removeIf(column -> column.weight == 0);
    for (int m = 0; m < pricings.length; m++) {
      int task = pricings[m].member.task();
      Mix first = used.get(0).mixes[m];
      boolean unanimous = first.candidates().length == 1;
      for (Column column : used) {
        unanimous &= Arrays.equals(column.mixes[m].candidates(), first.candidates());
      }
      if (unanimous) {
        policy[task] = first;
      } else {
        double[] shares = new double[domains.get(task).size()];
        for (Column column : used) {
          column.mixes[m].addTo(shares, column.weight);
        }
        policy[task] = Mix.of(shares);
      }
    }
  }

  /** The value of each node under the columns' weights. */
  static double[] values(Program program, List<ColumnPool> pools) {
    double[] values = new double[program.nodes().length];
    for (ColumnPool pool : pools) {
      for (Column column : pool.columns) {
        for (int k = 0; k < pool.nodes.length && column.weight > 0; k++) {
          values[pool.nodes[k]] += column.weight * column.contributions[k];
        }
      }
    }
    program.evaluate(values);
    return values;
  }
}
