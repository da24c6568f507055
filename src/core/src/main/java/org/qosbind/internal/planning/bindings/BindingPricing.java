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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * always}. A binding pays a toll for its chance to break each percentage, and for each true mean.
 */
final class BindingPricing {
  /** Breaks ties in favour of the better candidates, where the utility does not. */
  static final double TIE_BREAK = 1e-8;

  private static final int MOST_CERTAIN = 4;
  private static final int MOST_REMEMBERED = 100_000;

  /** The bindings found, and the least that any can cost. */
  record Offers(List<int[]> bindings, double bound) {}

  final List<InstanceConstraint> percentages = new ArrayList<>();
  final List<LinearConstraint> trueMeans = new ArrayList<>();

  /**
   * Working out a binding's tolls counts as this many steps; its distributions grow with the model.
   */
  private final long tollSteps;

  private final CompiledProblem space;
  private final int[][] allowed;
  private final List<InstanceConstraint> always = new ArrayList<>();
  private final List<ContractRow> groups;
  private final double[][] shortfalls;
  private final Map<List<Term>, BindingSearch> searches = new HashMap<>();
  private final Map<InstanceConstraint, List<Term>> precautions = new HashMap<>();
  private final Map<IntBuffer, double[]> tolls = new HashMap<>();

  BindingPricing(CompiledProblem space, List<ConstraintCheck> checks) {
    this.space = space;
    groups = space.rules().stream().filter(rule -> rule.kind() == ContractRow.Kind.GROUP).toList();
    long parts = space.problem.composition().nodes().size();
    tollSteps = Math.max(10, parts * parts / 10);
    boolean parallel = space.problem.composition().hasParallelParts();
    for (ConstraintCheck check : checks) {
      if (check instanceof InstanceConstraint promise) {
        (promise.allowance() == 0 ? always : percentages).add(promise);
      } else if (check instanceof LinearConstraint limit && limit.boundsTrueMean() && parallel) {
        trueMeans.add(limit);
      }
    }
    allowed = new int[space.domains.size()][];
    shortfalls = new double[allowed.length][];
    double weights = space.problem.goals().weights().values().stream().mapToDouble(w -> w).sum();
    for (int task = 0; task < allowed.length; task++) {
      allowed[task] = space.domains.get(task).open();
      double[] row = Utility.shortfalls(space, task);
      Arrays.setAll(row, j -> TIE_BREAK * row[j] / weights);
      shortfalls[task] = row;
    }
  }

  /** The percentages come first, each scaled so that its allowance is 1, then the true means. */
  double[] tollBounds() {
    return DoubleStream.concat(
            percentages.stream().mapToDouble(promise -> 1),
            trueMeans.stream().mapToDouble(limit -> limit.term.factor() * limit.constraint.bound()))
        .toArray();
  }

  double[] tolls(int[] binding) {
    if (tolls.size() > MOST_REMEMBERED) {
      tolls.clear();
    }
    return tolls.computeIfAbsent(
        IntBuffer.wrap(binding.clone()),
        key -> {
          List<Mix> policy = Mix.of(binding);
          return DoubleStream.concat(
                  percentages.stream()
                      .mapToDouble(promise -> promise.miss(policy) / promise.allowance()),
                  trueMeans.stream()
                      .mapToDouble(limit -> limit.term.factor() * limit.value(policy)))
              .toArray();
        });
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

  /** What a binding costs with the tolls from {@code first} on. Working them out takes effort. */
  Price price(double[][] costs, double[] tollPrices, int first, StepBudget effort) {
    List<Term> losses = new ArrayList<>();
    for (int k = 0; k < trueMeans.size(); k++) {
      Term term = trueMeans.get(k).term;
      double price = tollPrices[percentages.size() + k];
      if (price > 0) {
        losses.add(new Term(term.quantity(), price * term.factor(), 0));
      }
    }
    if (Arrays.stream(tollPrices).skip(first).allMatch(price -> price == 0)) {
      return new Price(costs, losses, binding -> 0);
    }
    return new Price(
        costs,
        losses,
        binding -> {
          effort.spend(tollSteps);
          double[] due = tolls(binding);
          return IntStream.range(first, due.length).mapToDouble(k -> tollPrices[k] * due[k]).sum();
        });
  }

  /** The tariff's costs with the tie-break. */
  double[][] costs(DualBound tariff) {
    double[][] costs = tariff.costs();
    for (int task = 0; task < costs.length; task++) {
      for (int j = 0; j < costs[task].length; j++) {
        costs[task][j] += shortfalls[task][j];
      }
    }
    return costs;
  }

  /** Each search gets an effort of its own. */
  Offers find(double[][] costs, double[] tollPrices, Supplier<StepBudget> efforts) {
    List<Integer> certain = new ArrayList<>();
    List<InstanceConstraint> uncertain = new ArrayList<>();
    for (int k = 0; k < percentages.size(); k++) {
      if (tollPrices[k] > 0) {
        if (percentages.get(k).isCertain() && certain.size() < MOST_CERTAIN) {
          certain.add(k);
        } else {
          uncertain.add(percentages.get(k));
        }
      }
    }
    List<int[]> found = new ArrayList<>();
    double bound = Double.POSITIVE_INFINITY;
    // A binding either keeps a certain percentage or pays its whole toll.
    for (int subset = 0; subset < 1 << certain.size(); subset++) {
      List<Term> kept = new ArrayList<>();
      double paid = 0;
      for (int i = 0; i < certain.size(); i++) {
        InstanceConstraint promise = percentages.get(certain.get(i));
        if ((subset >> i & 1) == 1) {
          kept.add(promise.onRoutes.term);
        } else {
          paid += tollPrices[certain.get(i)] / promise.allowance();
        }
      }
      bound = Math.min(bound, paid + collect(kept, costs, tollPrices, efforts.get(), found));
    }
    if (!uncertain.isEmpty() && bound < Double.POSITIVE_INFINITY) {
      for (List<Term> precaution : precautions(uncertain)) {
        collect(precaution, costs, tollPrices, efforts.get(), found);
      }
      for (InstanceConstraint promise : uncertain) {
        PercentileSurrogates.underPressure(
                space,
                promise,
                costs,
                allowed,
                binding -> tolls(binding)[percentages.indexOf(promise)])
            .stream()
            .filter(this::admits)
            .forEach(found::add);
      }
      bound = Math.max(bound, refine(costs, tollPrices, efforts, found));
    }
    return new Offers(found, bound);
  }

  private double collect(
      List<Term> kept, double[][] costs, double[] tollPrices, StepBudget effort, List<int[]> into) {
    Price price = price(costs, tollPrices, percentages.size(), effort);
    Found found = search(kept).cheapest(price, Double.POSITIVE_INFINITY, effort);
    Optional.ofNullable(found.binding()).ifPresent(into::add);
    return found.bound();
  }

  /** Searches with all tolls, first around the best so far. Returns the bound. */
  private double refine(
      double[][] costs, double[] tollPrices, Supplier<StepBudget> efforts, List<int[]> found) {
    StepBudget local = efforts.get();
    Price price = price(costs, tollPrices, 0, local);
    int[] best = found.stream().min(Comparator.comparingDouble(price::of)).orElse(null);
    double known = Double.POSITIVE_INFINITY;
    if (best != null) {
      best = descend(best.clone(), price, local);
      found.add(best);
      known = price.of(best);
    }
    StepBudget effort = efforts.get();
    Found better = search(List.of()).cheapest(price(costs, tollPrices, 0, effort), known, effort);
    Optional.ofNullable(better.binding()).ifPresent(found::add);
    return better.bound();
  }

  private int[] descend(int[] binding, Price price, StepBudget effort) {
    double value = price.of(binding);
    for (double before = Double.POSITIVE_INFINITY; value < before; ) {
      before = value;
      for (int task = 0; task < binding.length && effort.spend(1); task++) {
        int kept = binding[task];
        for (int candidate : allowed[task]) {
          binding[task] = candidate;
          boolean hopeful = DualBound.sum(price.costs(), binding) < value;
          if (hopeful && effort.spend(1) && price.of(binding) < value && admits(binding)) {
            value = price.of(binding);
            kept = candidate;
          }
        }
        binding[task] = kept;
      }
    }
    return binding;
  }

  /** The n-th precaution of every promise at once. */
  private List<List<Term>> precautions(List<InstanceConstraint> promises) {
    List<List<Term>> each =
        promises.stream()
            .map(
                promise ->
                    precautions.computeIfAbsent(
                        promise, key -> PercentileSurrogates.of(space, key)))
            .filter(terms -> !terms.isEmpty())
            .toList();
    int most = each.stream().mapToInt(List::size).max().orElse(0);
    return IntStream.range(0, most)
        .mapToObj(n -> each.stream().map(terms -> terms.get(n * terms.size() / most)).toList())
        .toList();
  }

  /** Scaled up, so that rounding never trades a group for a promise. */
  private static Term hard(Term term) {
    return new Term(term.quantity(), 100 * term.factor(), term.origin());
  }

  private BindingSearch search(List<Term> kept) {
    return searches.computeIfAbsent(
        kept,
        key ->
            new BindingSearch(
                allowed,
                Stream.of(
                        groups.stream().map(rule -> hard(rule.term())),
                        always.stream().map(p -> p.onRoutes.term),
                        kept.stream())
                    .flatMap(terms -> terms)
                    .toList()));
  }
}
