package org.qosbind.internal.planning.lp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.qosbind.internal.planning.PlanningException;
import org.qosbind.internal.planning.lp.Program.Node;

/**
 * Solves a linear program over the tasks' shares. ojAlgo weighs the columns found so far; its
 * prices then pick each task's best candidate, which yields a new column and a bound on the
 * optimum.
 */
public final class ColumnGeneration {
  /** A limit holds up to this excess, on the scale of its {@link Term}. */
  public static final double TOLERANCE = 1e-9;

  /** The most by which an answer may miss its bound where rounding stops the search. */
  public static final double ACCEPTED_GAP = 1e-5;

  private static final double TARGET_GAP = 1e-10;
  private static final double ACCEPTED_BREACH_GAP = 1e-6;
  private static final double FIRST_PENALTY = 10;
  private static final double LAST_PENALTY = 1e10;
  private static final int MOST_ROUNDS = 5000;
  private static final int MOST_SCALINGS = 4;

  private final Program program;
  private final List<Pool> pools = new ArrayList<>();
  private double[] prices;
  private double[] values;
  private double bound;

  private ColumnGeneration(List<Domain> domains, List<Term> losses, List<Term> limits) {
    program = ProgramBuilder.build(domains, losses, limits);
    values = new double[program.nodes().length];
    prices = evenPrices();
    for (Program.Block block : program.blocks()) {
      Pool pool = new Pool(block, domains);
      Column first = pool.cheapest(prices);
      first.weight = 1;
      pool.columns.add(first);
      pools.add(pool);
    }
  }

  /**
   * The policy of least loss within the limits, or nothing if it is proven that none keeps them.
   */
  public static Optional<Optimum> solve(
      List<Domain> domains, List<Term> losses, List<Term> limits) {
    ColumnGeneration search = new ColumnGeneration(domains, losses, limits);
    double[] penalties = new double[limits.size()];
    boolean feasible = false;
    for (double penalty = FIRST_PENALTY; penalty <= LAST_PENALTY; penalty *= 30) {
      Arrays.fill(penalties, penalty);
      search.lower(1, penalties, Double.POSITIVE_INFINITY);
      if (search.breach() <= TOLERANCE) {
        return Optional.of(search.optimum());
      }
      if (!feasible) {
        Arrays.fill(penalties, 1);
        search.lower(0, penalties, TOLERANCE);
        feasible = search.breach() <= TOLERANCE;
      }
      if (!feasible) {
        return Optional.empty();
      }
    }
    throw new PlanningException("The constraints are too close to their limit to solve reliably");
  }

  /** A policy with the least weighted sum of the limits' breaches. */
  public static List<Mix> leastBreach(List<Domain> domains, List<Term> limits, double[] weights) {
    ColumnGeneration search = new ColumnGeneration(domains, List.of(), limits);
    search.lower(0, weights, Double.POSITIVE_INFINITY);
    return search.optimum().policy();
  }

  /** A first guess at the prices, in which every input of a maximum counts the same. */
  private double[] evenPrices() {
    double[] even = new double[values.length];
    even[program.loss()] = 1;
    for (int breach : program.breaches()) {
      even[breach] = 0.5;
    }
    for (int at = even.length - 1; at >= 0; at--) {
      int id = program.order()[at];
      Node node = program.nodes()[id];
      for (int k = 0; k < node.inputs().length; k++) {
        double part = node.max() ? 1.0 / node.inputs().length : node.weights()[k];
        even[node.inputs()[k]] += even[id] * part;
      }
    }
    return even;
  }

  /**
   * Lowers loss plus penalties to their least, or until that is proven to exceed {@code enough}.
   */
  private void lower(double lossWeight, double[] penalties, double enough) {
    double[] objective = new double[values.length];
    objective[program.loss()] = lossWeight;
    for (int c = 0; c < penalties.length; c++) {
      objective[program.breaches()[c]] = penalties[c];
    }
    bound = Double.NEGATIVE_INFINITY;
    double value = Double.POSITIVE_INFINITY;
    int scalings = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      prices = Master.solve(program, pools, objective, scalings);
      double before = value;
      value = evaluate(objective);
      // Columns leave only after progress, so that the search cannot cycle.
      if (value < before - TARGET_GAP) {
        int patience = 3 + 30 / pools.size();
        pools.forEach(pool -> pool.columns.removeIf(column -> column.idleRounds > patience));
      }
      boolean added = price();
      if (value - bound <= TARGET_GAP || bound > enough) {
        break;
      }
      // A gap without a new column means that the master was solved inexactly.
      if (!added && (value - bound <= TOLERANCE || ++scalings > MOST_SCALINGS)) {
        break;
      }
    }
    double accepted = lossWeight > 0 ? ACCEPTED_GAP : ACCEPTED_BREACH_GAP;
    if (!(value - bound <= accepted * Math.max(1, value) || bound > enough)) {
      throw new PlanningException("The solver stopped " + (value - bound) + " short of its bound");
    }
  }

  private double evaluate(double[] objective) {
    values = new double[objective.length];
    for (Pool pool : pools) {
      for (Column column : pool.columns) {
        for (int k = 0; k < pool.nodes.length && column.weight > 0; k++) {
          values[pool.nodes[k]] += column.weight * column.contributions[k];
        }
      }
    }
    program.evaluate(values);
    double value = 0;
    for (int id = 0; id < values.length; id++) {
      value += objective[id] * values[id];
    }
    return value;
  }

  /** Raises the bound, adds each block's cheapest column if it is new, and says whether one was. */
  private boolean price() {
    double total = 0;
    for (int id = 0; id < prices.length; id++) {
      total += prices[id] * program.nodes()[id].constant();
    }
    boolean added = false;
    for (Pool pool : pools) {
      Column column = pool.cheapest(prices);
      double cost = column.cost(pool.nodes, prices);
      total += cost;
      if (cost < pool.leastCost(prices) - TARGET_GAP / pools.size()) {
        pool.columns.add(column);
        added = true;
      }
    }
    bound = Math.max(bound, total);
    return added;
  }

  private double breach() {
    double breach = 0;
    for (int id : program.breaches()) {
      breach += values[id];
    }
    return breach;
  }

  private Optimum optimum() {
    Mix[] policy = new Mix[program.domains().size()];
    pools.forEach(pool -> pool.blend(policy, program.domains()));
    double[] limitPrices = new double[program.excesses().length];
    Arrays.setAll(limitPrices, c -> prices[program.excesses()[c]]);
    return new Optimum(List.of(policy), bound, limitPrices);
  }
}
