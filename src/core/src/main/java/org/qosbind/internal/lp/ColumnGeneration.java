package org.qosbind.internal.lp;

import static org.qosbind.internal.formula.Term.TOLERANCE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.policy.PlanningException;

/**
 * Solves a linear program over the tasks' shares. ojAlgo weighs the columns found so far; its
 * prices then pick each task's best candidate, which yields a new column and a bound on the
 * optimum.
 */
public final class ColumnGeneration {

  /** The most by which an answer may miss its bound where rounding stops the search. */
  public static final double ACCEPTED_GAP = 1e-5;

  private static final double TARGET_GAP = 1e-10;
  private static final double ACCEPTED_BREACH_GAP = 1e-6;
  private static final double FIRST_PENALTY = 10;
  private static final double LAST_PENALTY = 1e10;
  private static final int MOST_ROUNDS = 5000;
  private static final int MOST_SCALINGS = 4;

  private final Program program;
  private List<ColumnPool> pools = new ArrayList<>();
  private double[] prices;
  private double[] values;
  private double bound;
  private double[] boundPrices;

  /** An optimum, with the linear function whose minimum is its lower bound. */
  public record Relaxed(List<Mix> policy, DualBound dualBound) {}

  private ColumnGeneration(Program program, ColumnCache earlier) {
    this.program = program;
    values = new double[program.nodes().length];
    prices = program.evenPrices(0);
    boundPrices = prices;
    for (Program.Block block : program.blocks()) {
      pools.addAll(earlier.pools(block, program.domains(), prices));
    }
    List<ColumnPool> empty = pools.stream().filter(pool -> pool.columns.isEmpty()).toList();
    List<Column> first = ColumnPool.cheapest(empty, prices);
    for (int b = 0; b < empty.size(); b++) {
      empty.get(b).columns.add(first.get(b));
    }
    pools.forEach(pool -> pool.columns.get(0).weight = 1);
  }

  /**
   * The policy of least loss within the limits, or nothing if it is proven that none keeps them.
   */
  public static Optional<Optimum> solve(
      List<Domain> domains, List<Term> losses, List<Term> limits) {
    return solve(domains, losses, limits, new ColumnCache());
  }

  /** The same, starting from the columns of an earlier solve, which this one's then replace. */
  public static Optional<Optimum> solve(
      List<Domain> domains, List<Term> losses, List<Term> limits, ColumnCache columns) {
    ColumnGeneration search =
        new ColumnGeneration(ProgramBuilder.build(domains, losses, limits), columns);
    boolean solved = search.succeeds();
    columns.remember(search.pools);
    return solved ? Optional.of(search.optimum()) : Optional.empty();
  }

  public static Optional<Relaxed> relax(
      List<Domain> domains, List<Term> losses, List<Term> limits) {
    ColumnGeneration search =
        new ColumnGeneration(ProgramBuilder.linear(domains, losses, limits), new ColumnCache());
    return search.succeeds()
        ? Optional.of(
            new Relaxed(
                search.optimum().policy(), DualBound.of(search.program, search.boundPrices)))
        : Optional.empty();
  }

  private boolean succeeds() {
    double[] penalties = new double[program.breaches().length];
    boolean feasible = false;
    for (double penalty = FIRST_PENALTY; penalty <= LAST_PENALTY; penalty *= 30) {
      Arrays.fill(penalties, penalty);
      minimise(1, penalties, Double.POSITIVE_INFINITY);
      if (program.breach(values) <= TOLERANCE) {
        return true;
      }
      if (!feasible) {
        Arrays.fill(penalties, 1);
        minimise(0, penalties, TOLERANCE);
        feasible = program.breach(values) <= TOLERANCE;
      }
      if (!feasible) {
        return false;
      }
    }
    throw new PlanningException("The constraints are too close to their limit to solve reliably");
  }

  /** A policy with the least weighted sum of the limits' breaches. */
  public static List<Mix> leastBreach(List<Domain> domains, List<Term> limits, double[] weights) {
    ColumnGeneration search =
        new ColumnGeneration(ProgramBuilder.build(domains, List.of(), limits), new ColumnCache());
    search.minimise(0, weights, Double.POSITIVE_INFINITY);
    return search.optimum().policy();
  }

  /** Minimises loss plus penalties, or stops once the lower bound exceeds {@code cutoff}. */
  private void minimise(double lossWeight, double[] penalties, double cutoff) {
    double[] objective = program.objective(lossWeight, penalties);
    bound = Double.NEGATIVE_INFINITY;
    double value = Double.POSITIVE_INFINITY;
    int scalings = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      prices = Master.solve(program, pools, objective, scalings);
      double before = value;
      values = ColumnPool.values(program, pools);
      value = Program.dot(objective, values);
      // Columns leave only after progress, so that the search cannot cycle.
      if (value < before - TARGET_GAP) {
        int patience = 3 + 30 / pools.size();
        pools.forEach(pool -> pool.columns.removeIf(column -> column.idleRounds > patience));
      }
      boolean added = price();
      if (value - bound <= TARGET_GAP || bound > cutoff) {
        break;
      }
      List<ColumnPool> split = new ArrayList<>();
      pools.forEach(pool -> split.addAll(Splitting.of(pool)));
      pools = split;
      // A gap without a new column means that the master was solved inexactly.
      if (!added && (value - bound <= TOLERANCE || ++scalings > MOST_SCALINGS)) {
        break;
      }
    }
    double accepted = lossWeight > 0 ? ACCEPTED_GAP : ACCEPTED_BREACH_GAP;
    if (!(value - bound <= accepted * Math.max(1, value) || bound > cutoff)) {
      throw new PlanningException("The solver stopped " + (value - bound) + " short of its bound");
    }
  }

  /** Raises the bound, adds each block's cheapest column if it is new, and says whether one was. */
  private boolean price() {
    double total = program.constant(prices);
    boolean added = false;
    List<Column> cheapest = ColumnPool.cheapest(pools, prices);
    for (int b = 0; b < pools.size(); b++) {
      ColumnPool pool = pools.get(b);
      Column column = cheapest.get(b);
      double cost = column.cost(pool.nodes, prices);
      total += cost;
      boolean cheaper = cost < pool.leastCost(prices) - TARGET_GAP / pools.size();
      added |= cheaper;
      // A peak falls only if it does in every block, so a column that saves nothing alone is kept.
      if (cheaper || (pool.hasPeak() && !pool.has(column))) {
        pool.columns.add(column);
      }
    }
    if (total > bound) {
      bound = total;
      boundPrices = prices;
    }
    return added;
  }

  private Optimum optimum() {
    Mix[] policy = new Mix[program.domains().size()];
    pools.forEach(pool -> pool.blend(policy, program.domains()));
    double[] limitPrices = new double[program.excesses().length];
    Arrays.setAll(limitPrices, c -> prices[program.excesses()[c]]);
    return new Optimum(List.of(policy), bound, limitPrices);
  }
}
