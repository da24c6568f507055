package org.qosbind.internal.planning.bindings;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.DualBound;
import org.qosbind.internal.lp.knapsack.BindingSearch;
import org.qosbind.internal.lp.knapsack.BindingSearch.Found;
import org.qosbind.internal.lp.knapsack.BindingSearch.Price;
import org.qosbind.internal.lp.knapsack.StepBudget;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ConstraintCheck;
import org.qosbind.internal.planning.constraints.ContractRow;
import org.qosbind.internal.planning.constraints.InstanceConstraint;
import org.qosbind.internal.planning.constraints.LinearConstraint;
import org.qosbind.internal.planning.constraints.Utility;

/**
 * Finds the bindings that are cheapest at a master's prices, among those that keep every {@code
 * always}. Besides its candidates' costs, a binding pays for its nonlinear values: its chance to
 * break each percentage, and each true mean across parallel branches.
 */
final class BindingPricing {
  /** Breaks ties in favour of the better candidates, where the utility does not. */
  static final double TIE_BREAK = 1e-8;

  private static final int MOST_CERTAIN = 4;
  private static final int MOST_REMEMBERED = 100_000;

  /** The bindings found, and the least that any can cost. */
  record Priced(List<int[]> bindings, double bound) {}

  final List<InstanceConstraint> percentages = new ArrayList<>();
  final List<LinearConstraint> trueMeans = new ArrayList<>();

  /** The steps charged for one binding's nonlinear values, whose cost grows with the model. */
  private final long evaluationSteps;

  private final CompiledProblem compiled;
  private final int[][] allowed;
  private final List<InstanceConstraint> always = new ArrayList<>();
  private final List<ContractRow> groups;
  private final double[][] shortfalls;
  private final Map<List<Term>, BindingSearch> searches = new HashMap<>();
  private final Map<InstanceConstraint, List<Term>> surrogates = new HashMap<>();
  private final Map<IntBuffer, double[]> evaluated = new HashMap<>();

  BindingPricing(CompiledProblem compiled, List<ConstraintCheck> checks) {
    this.compiled = compiled;
    groups =
        compiled.rules().stream().filter(rule -> rule.kind() == ContractRow.Kind.GROUP).toList();
    long parts = compiled.problem.composition().nodes().size();
    evaluationSteps = Math.max(10, parts * parts / 10);

    for (ConstraintCheck check : checks) {
      if (check instanceof InstanceConstraint promise) {
        (promise.allowance() == 0 ? always : percentages).add(promise);
      } else if (check instanceof LinearConstraint limit
          && limit.boundsTrueMean()
          && compiled.problem.isMeanOfMaximum(limit.constraint)) {
        trueMeans.add(limit);
      }
    }
    allowed = new int[compiled.domains.size()][];
    shortfalls = new double[allowed.length][];
    double weights = compiled.problem.goals().weights().values().stream().mapToDouble(w -> w).sum();
    for (int task = 0; task < allowed.length; task++) {
      allowed[task] = compiled.domains.get(task).open();
      double[] row = Utility.shortfalls(compiled, task);
      Arrays.setAll(row, j -> TIE_BREAK * row[j] / weights);
      shortfalls[task] = row;
    }
  }

  /** The percentages come first, each scaled so that its allowance is 1, then the true means. */
  double[] nonlinearBounds() {
    return DoubleStream.concat(
            percentages.stream().mapToDouble(promise -> 1),
            trueMeans.stream().mapToDouble(limit -> limit.term.factor() * limit.constraint.bound()))
        .toArray();
  }

  double[] nonlinear(int[] binding) {
    if (evaluated.size() > MOST_REMEMBERED) {
      evaluated.clear();
    }
    return evaluated.computeIfAbsent(
        IntBuffer.wrap(binding.clone()), key -> evaluate(Mix.of(binding)));
  }

  private double[] evaluate(List<Mix> policy) {
    return DoubleStream.concat(
            percentages.stream().mapToDouble(promise -> promise.miss(policy) / promise.allowance()),
            trueMeans.stream().mapToDouble(limit -> limit.term.factor() * limit.value(policy)))
        .toArray();
  }

  boolean admits(int[] binding) {
    List<Mix> policy = Mix.of(binding);
    return groups.stream().allMatch(rule -> rule.holds(policy))
        && always.stream().allMatch(promise -> promise.holds(policy));
  }

  /** A binding that comes close to every {@code always}. */
  int[] closest() {
    return search(List.of())
        .closest(
            DoubleStream.concat(
                    groups.stream().mapToDouble(rule -> ContractRow.WEIGHT),
                    always.stream().mapToDouble(p -> p.onRoutes.relativeWeight()))
                .toArray());
  }

  /** What a binding costs, with the nonlinear values from index {@code first} on. */
  Price price(double[][] costs, double[] nonlinearPrices, int first, StepBudget budget) {
    List<Term> losses = new ArrayList<>();
    for (int k = 0; k < trueMeans.size(); k++) {
      Term term = trueMeans.get(k).term;
      double price = nonlinearPrices[percentages.size() + k];
      if (price > 0) {
        losses.add(new Term(term.quantity(), price * term.factor(), 0));
      }
    }
    if (Arrays.stream(nonlinearPrices).skip(first).allMatch(price -> price == 0)) {
      return new Price(costs, losses, binding -> 0);
    }
    return new Price(
        costs,
        losses,
        binding -> {
          budget.spend(evaluationSteps);
          double[] values = nonlinear(binding);
          return IntStream.range(first, values.length)
              .mapToDouble(k -> nonlinearPrices[k] * values[k])
              .sum();
        });
  }

  /** The candidates' costs at the master's prices, with the tie-break. */
  double[][] costs(DualBound dualBound) {
    double[][] costs = dualBound.costs();
    for (int task = 0; task < costs.length; task++) {
      for (int j = 0; j < costs[task].length; j++) {
        costs[task][j] += shortfalls[task][j];
      }
    }
    return costs;
  }

  /** Runs several searches, each with a new budget of steps. */
  Priced find(double[][] costs, double[] nonlinearPrices, Supplier<StepBudget> budgets) {
    List<Integer> certain = new ArrayList<>();
    List<InstanceConstraint> uncertain = new ArrayList<>();
    for (int k = 0; k < percentages.size(); k++) {
      if (nonlinearPrices[k] > 0) {
        if (percentages.get(k).isCertain() && certain.size() < MOST_CERTAIN) {
          certain.add(k);
        } else {
          uncertain.add(percentages.get(k));
        }
      }
    }
    List<int[]> found = new ArrayList<>();
    double bound = Double.POSITIVE_INFINITY;
    // With nothing left to chance, a binding breaks a percentage in no instance or in all. So each
    // subset of such percentages is searched as limits, and the others are paid for in full.
    for (int subset = 0; subset < 1 << certain.size(); subset++) {
      List<Term> kept = new ArrayList<>();
      double paid = 0;
      for (int i = 0; i < certain.size(); i++) {
        InstanceConstraint promise = percentages.get(certain.get(i));
        if ((subset >> i & 1) == 1) {
          kept.add(promise.onRoutes.term);
        } else {
          paid += nonlinearPrices[certain.get(i)] / promise.allowance();
        }
      }
      bound = Math.min(bound, paid + collect(kept, costs, nonlinearPrices, budgets.get(), found));
    }
    if (!uncertain.isEmpty() && bound < Double.POSITIVE_INFINITY) {
      for (List<Term> surrogate : surrogates(uncertain)) {
        collect(surrogate, costs, nonlinearPrices, budgets.get(), found);
      }
      for (InstanceConstraint promise : uncertain) {
        ToDoubleFunction<int[]> miss = binding -> nonlinear(binding)[percentages.indexOf(promise)];
        PercentileSurrogates.lagrangian(compiled, promise, costs, allowed, miss).stream()
            .filter(this::admits)
            .forEach(found::add);
      }
      bound = Math.max(bound, refine(costs, nonlinearPrices, budgets, found));
    }
    return new Priced(found, bound);
  }

  private double collect(
      List<Term> kept,
      double[][] costs,
      double[] nonlinearPrices,
      StepBudget budget,
      List<int[]> into) {
    Price price = price(costs, nonlinearPrices, percentages.size(), budget);
    Found found = search(kept).cheapest(price, Double.POSITIVE_INFINITY, budget);
    Optional.ofNullable(found.binding()).ifPresent(into::add);
    return found.bound();
  }

  /** Searches at the full price, first locally from the best so far. Returns the lower bound. */
  private double refine(
      double[][] costs, double[] nonlinearPrices, Supplier<StepBudget> budgets, List<int[]> found) {
    StepBudget local = budgets.get();
    Price price = price(costs, nonlinearPrices, 0, local);
    int[] best = found.stream().min(Comparator.comparingDouble(price::of)).orElse(null);
    double known = Double.POSITIVE_INFINITY;
    if (best != null) {
      best = descend(best.clone(), price, local);
      found.add(best);
      known = price.of(best);
    }
    StepBudget budget = budgets.get();
    Found better =
        search(List.of()).cheapest(price(costs, nonlinearPrices, 0, budget), known, budget);
    Optional.ofNullable(better.binding()).ifPresent(found::add);
    return better.bound();
  }

  private int[] descend(int[] binding, Price price, StepBudget budget) {
    double value = price.of(binding);
    for (double before = Double.POSITIVE_INFINITY; value < before; ) {
      before = value;
      for (int task = 0; task < binding.length && budget.spend(1); task++) {
        int kept = binding[task];
        for (int candidate : allowed[task]) {
          binding[task] = candidate;
          boolean promising = DualBound.sum(price.costs(), binding) < value;
          if (promising && budget.spend(1) && price.of(binding) < value && admits(binding)) {
            value = price.of(binding);
            kept = candidate;
          }
        }
        binding[task] = kept;
      }
    }
    return binding;
  }

  /** Sets of limits to try: the n-th has each promise's surrogate at that place in its list. */
  private List<List<Term>> surrogates(List<InstanceConstraint> promises) {
    List<List<Term>> each = new ArrayList<>();
    for (InstanceConstraint promise : promises) {
      each.add(surrogates.computeIfAbsent(promise, key -> PercentileSurrogates.of(compiled, key)));
    }
    each.removeIf(List::isEmpty);
    int most = each.stream().mapToInt(List::size).max().orElse(0);
    return IntStream.range(0, most)
        .mapToObj(n -> each.stream().map(terms -> terms.get(n * terms.size() / most)).toList())
        .toList();
  }

  /** Scaled up, so that rounding to one binding never breaks a group to keep a promise. */
  private static Term hard(Term term) {
    return new Term(term.quantity(), 100 * term.factor(), term.origin());
  }

  private BindingSearch search(List<Term> kept) {
    return searches.computeIfAbsent(
        kept,
        key -> {
          List<Term> limits = new ArrayList<>();
          groups.forEach(rule -> limits.add(hard(rule.term())));
          always.forEach(promise -> limits.add(promise.onRoutes.term));
          limits.addAll(kept);
          return new BindingSearch(allowed, limits);
        });
  }
}
