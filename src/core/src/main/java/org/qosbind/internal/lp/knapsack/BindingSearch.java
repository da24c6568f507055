package org.qosbind.internal.lp.knapsack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.ColumnGeneration;
import org.qosbind.internal.lp.DualBound;

/** Finds the cheapest binding within limits: a multiple-choice knapsack. Not thread-safe. */
public final class BindingSearch {

  /**
   * The best binding found, if any.
   *
   * @param bound no binding within the limits costs less; infinite if there is none
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Found(int @Nullable [] binding, double value, double bound) {
    private static final Found NONE =
        new Found(null, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /**
   * What a binding costs.
   *
   * @param losses convex terms that never exceed the surcharge; they steer the search and the bound
   * @param surcharge on top of the candidates' costs
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Price(double[][] costs, List<Term> losses, ToDoubleFunction<int[]> surcharge) {
    public double of(int[] binding) {
      return DualBound.sum(costs, binding) + surcharge.applyAsDouble(binding);
    }
  }

  private final int[][] allowed;
  private final List<Term> limits;
  private final @Nullable Shortlist shortlist;

  /** Among the {@code allowed} candidates of each task. */
  public BindingSearch(int[][] allowed, List<Term> limits) {
    this.allowed = allowed;
    this.limits = limits;
    shortlist = Shortlist.of(allowed, limits).orElse(null);
  }

  /** A binding that breaks the limits little, where none is known that keeps them. */
  public int[] closest(double[] weights) {
    Shortlist all = new Shortlist(allowed, List.of());
    List<Term> narrowed = all.narrow(limits);
    double[][] free =
        Arrays.stream(allowed).map(row -> new double[row.length]).toArray(double[][]::new);
    List<Mix> relaxed = ColumnGeneration.leastBreach(all.domains(), narrowed, weights);
    return all.widen(new Rounding(free, narrowed, List.of()).round(relaxed));
  }

  /** Looks for a binding that costs less than {@code known}, which may be infinite. */
  public Found cheapest(Price price, double known, StepBudget budget) {
    return shortlist == null
        ? Found.NONE
        : new SingleSearch(shortlist, price, known).search(budget);
  }

  private static final class SingleSearch {
    private final Shortlist shortlist;
    private final Price price;
    private final double[][] costs;
    private int @Nullable [] best;
    private double value;

    SingleSearch(Shortlist shortlist, Price price, double known) {
      this.shortlist = shortlist;
      this.price = price;
      costs = shortlist.narrow(price.costs());
      value = known;
    }

    Found search(StepBudget budget) {
      List<Term> losses = shortlist.narrow(price.losses());

      double range = Arrays.stream(costs).mapToDouble(DualBound::range).sum();
      double scale = Math.max(1, range);
      List<Term> scaled = new ArrayList<>();
      scaled.add(new Term(Quantity.sum(costs), 1 / scale, 0));
      losses.forEach(t -> scaled.add(new Term(t.quantity(), t.factor() / scale, t.origin())));
      ColumnGeneration.Relaxed relaxation =
          ColumnGeneration.relax(shortlist.domains(), scaled, shortlist.limits()).orElse(null);
      if (relaxation == null) {
        return Found.NONE;
      }
      double[][] reducedCosts = relaxation.dualBound().costs();
      double relaxed = scale * relaxation.dualBound().constant();
      for (double[] row : reducedCosts) {
        double least = DualBound.least(row);
        relaxed += scale * least;
        Arrays.setAll(row, j -> scale * (row[j] - least));
      }
      Rounding rounding = new Rounding(costs, shortlist.limits(), losses);
      int[] rounded = rounding.round(relaxation.policy());
      if (rounding.holds()) {
        rounding.improve(reducedCosts, keepIfBest(rounded) - relaxed);
        keepIfBest(rounded);
      }
      double bound =
          new Branching(reducedCosts, shortlist.limits(), relaxed, this::keepIfBest, budget)
              .run(value);
      return new Found(best, value, Math.min(bound, value));
    }

    private double keepIfBest(int[] narrowed) {
      int[] binding = shortlist.widen(narrowed);
      double cost = price.of(binding);
      if (cost < value) {
        best = binding;
        value = cost;
      }
      return value;
    }
  }
}
