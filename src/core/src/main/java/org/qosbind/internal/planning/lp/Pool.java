package org.qosbind.internal.planning.lp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qosbind.internal.planning.lp.Program.Block;
import org.qosbind.internal.planning.lp.Program.Feed;
import org.qosbind.internal.planning.lp.Program.Member;

/** The columns of one block, and the pricing that finds further ones. */
final class Pool {
  final int[] nodes;
  final List<Column> columns = new ArrayList<>();
  private final Block block;
  private final Offer[] offers;

  Pool(Block block, List<Domain> domains) {
    this.block = block;
    nodes = block.nodes();
    offers = new Offer[block.members().size()];
    for (int m = 0; m < offers.length; m++) {
      Member member = block.members().get(m);
      offers[m] = new Offer(member, domains.get(member.task()));
    }
  }

  /** The cheapest of all possible columns, where each node's value has a price. */
  Column cheapest(double[] prices) {
    for (Offer offer : offers) {
      offer.price(nodes, prices);
    }
    double peakPrice = block.peak() < 0 ? 0 : prices[nodes[block.peak()]];
    if (peakPrice > 0) {
      return column(PeakPricing.cheapest(offers, peakPrice));
    }
    Mix[] mixes = new Mix[offers.length];
    for (int m = 0; m < mixes.length; m++) {
      mixes[m] = offers[m].cheapestMix();
    }
    return column(mixes);
  }

  Column column(Mix[] mixes) {
    double[] contributions = new double[nodes.length];
    if (block.peak() >= 0) {
      contributions[block.peak()] = Double.NEGATIVE_INFINITY;
    }
    for (int m = 0; m < mixes.length; m++) {
      Member member = offers[m].member;
      for (Feed feed : member.feeds()) {
        int at = feed.position();
        double value = feed.factor() * mixes[m].mean(member.series()[feed.series()]);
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
    for (int m = 0; m < offers.length; m++) {
      int task = offers[m].member.task();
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
  static double[] values(Program program, List<Pool> pools) {
    double[] values = new double[program.nodes().length];
    for (Pool pool : pools) {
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
