package org.qosbind.internal.planning.bindings;

import static org.qosbind.internal.formula.Term.TOLERANCE;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.BindingMaster;
import org.qosbind.internal.lp.DualBound;
import org.qosbind.internal.lp.knapsack.BindingSearch;
import org.qosbind.internal.lp.knapsack.StepBudget;
import org.qosbind.internal.planning.constraints.Answer;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ConstraintCheck;
import org.qosbind.internal.planning.constraints.ContractRow;
import org.qosbind.internal.planning.constraints.InstanceConstraint;
import org.qosbind.internal.planning.constraints.LinearConstraint;

/** Column generation over whole bindings, for one set of constraints. For one use. */
final class BindingMix {

  private static final int MOST_ROUNDS = 1000;

  /** Up to this many bindings, the search goes on to the optimum. */
  private static final double FEW = 1e5;

  /** Beyond this many bindings, no affordable search improves much on the relaxation's bound. */
  private static final double COUNTLESS = 1e14;

  private static final double GOOD_GAP = 2e-3;
  private static final double FAIR_GAP = 6e-3;
  private static final long LEAST_STEPS = 150;
  private static final long MOST_STEPS = 2_000_000;
  private static final long MOST_STEPS_IF_COUNTLESS = 20_000;

  private final List<ConstraintCheck> checks;
  private final List<LinearConstraint> limits = new ArrayList<>();
  private final BindingPricing pricing;
  private final BindingMaster master;
  private final BooleanSupplier timeIsUp;
  private final Set<IntBuffer> known = new HashSet<>();
  private final int rows;
  private final double bindings;
  private final double tieBreak;
  private double lossBound;
  private boolean proved;

  BindingMix(
      CompiledProblem compiled,
      List<Term> losses,
      List<ConstraintCheck> checks,
      BooleanSupplier timeIsUp) {
    this.checks = checks;
    this.timeIsUp = timeIsUp;
    pricing = new BindingPricing(compiled, checks);
    checks.stream()
        .filter(LinearConstraint.class::isInstance)
        .map(LinearConstraint.class::cast)
        .forEach(limits::add);
    List<Term> terms = new ArrayList<>(limits.stream().map(limit -> limit.term).toList());
    terms.addAll(shareLimits(compiled.domains));
    compiled.rules().stream()
        .filter(rule -> rule.kind() != ContractRow.Kind.GROUP)
        .forEach(rule -> terms.add(rule.term()));
    rows = terms.size();
    master = new BindingMaster(compiled.domains, losses, terms, pricing.nonlinearBounds());
    bindings = compiled.domains.stream().mapToDouble(Domain::size).reduce(1, (a, b) -> a * b);
    tieBreak = BindingPricing.TIE_BREAK * compiled.domains.size();
  }

  private static List<Term> shareLimits(List<Domain> domains) {
    List<Term> terms = new ArrayList<>();
    for (int task = 0; task < domains.size(); task++) {
      Domain domain = domains.get(task);
      for (int j = 0; j < domain.size() && !domain.isFree(); j++) {
        if (domain.least(j) > 0) {
          terms.add(new Term(Quantity.share(domains, task, j), -1, domain.least(j)));
        }
        if (domain.most(j) > 0 && domain.most(j) < 1) {
          terms.add(new Term(Quantity.share(domains, task, j), 1, domain.most(j)));
        }
      }
    }
    return terms;
  }

  /** Starts from a binding, if it keeps every {@code always}. */
  void seed(int[] binding) {
    if (pricing.admits(binding)) {
      add(binding);
    }
  }

  int[] closestToAlways() {
    return pricing.closest();
  }

  boolean proved() {
    return proved;
  }

  /** The best mix found, where no loss below {@code floor} is possible. */
  Optional<Answer> solve(double floor) {
    lossBound = floor;
    if (!start()) {
      return Optional.empty();
    }
    double[] penalties = new double[rows + pricing.nonlinearBounds().length];
    boolean feasible = false;
    for (double penalty = 10; penalty <= 1e10; penalty *= 30) {
      Arrays.fill(penalties, penalty);
      lossBound = minimise(1, penalties, false);
      if (master.breach() <= TOLERANCE) {
        return Optional.of(new Answer(master.mixture(), lossBound, prices()));
      }
      if (!feasible) {
        Arrays.fill(penalties, 1);
        proved = minimise(0, penalties, true) > TOLERANCE;
        feasible = master.breach() <= TOLERANCE;
      }
      if (!feasible) {
        break;
      }
    }
    return Optional.empty();
  }

  /** The mix of least breach among bindings that keep every {@code always}, if one is found. */
  Optional<PolicyMixture> leastBreach() {
    if (!start()) {
      return Optional.empty();
    }
    double[] weights = new double[rows + pricing.nonlinearBounds().length];
    // A breach of share limits or rules outweighs that of any constraint.
    Arrays.fill(weights, ContractRow.WEIGHT);
    for (int c = 0; c < limits.size(); c++) {
      weights[c] = limits.get(c).relativeWeight();
    }
    int row = rows;
    for (InstanceConstraint promise : pricing.percentages) {
      weights[row++] = promise.allowance();
    }
    for (LinearConstraint limit : pricing.trueMeans) {
      weights[row++] = limit.relativeWeight();
    }
    minimise(0, weights, false);
    return Optional.of(master.mixture());
  }

  /** Finds a first binding. */
  private boolean start() {
    double[][] costs = pricing.costs(master.dualBound());
    double[] free = new double[pricing.nonlinearBounds().length];
    for (long steps = LEAST_STEPS; known.isEmpty() && !proved; steps *= 10) {
      BindingPricing.Priced priced = pricing.find(costs, free, budgets(steps));
      priced.bindings().forEach(this::add);
      proved = priced.bound() == Double.POSITIVE_INFINITY;
      if (steps > MOST_STEPS || timeIsUp.getAsBoolean()) {
        break;
      }
    }
    return !known.isEmpty();
  }

  /**
   * Minimises loss plus penalties, and returns the proven lower bound. Pricing gets ten times the
   * steps whenever it stalls. With {@code proving}, the only question is whether the bound exceeds
   * 0, which shows that the constraints cannot hold.
   */
  private double minimise(double lossWeight, double[] penalties, boolean proving) {
    double bound = lossWeight > 0 ? lossBound : 0;
    long steps = LEAST_STEPS;
    long spent = 0;
    double value = master.solve(lossWeight, penalties);
    double target = proving ? 0 : bindings <= FEW ? 2 * tieBreak : GOOD_GAP;
    for (int round = 0; round < MOST_ROUNDS && value > TOLERANCE; round++) {
      DualBound dualBound = master.dualBound();
      double[] all = master.prices();
      double[] nonlinearPrices = Arrays.copyOfRange(all, rows, all.length);
      double[][] costs = proving ? dualBound.costs() : pricing.costs(dualBound);
      BindingPricing.Priced priced = pricing.find(costs, nonlinearPrices, budgets(steps));
      spent += steps;
      bound = Math.max(bound, dualBound.constant() + priced.bound() - (proving ? 0 : tieBreak));
      BindingSearch.Price price = pricing.price(costs, nonlinearPrices, 0, budgets(steps).get());
      double gain = 0;
      for (int[] binding : priced.bindings()) {
        double saving = value - dualBound.constant() - price.of(binding);
        gain = saving > -tieBreak && add(binding) ? Math.max(gain, saving) : gain;
      }
      value = master.solve(lossWeight, penalties);
      if (value - bound <= target || (proving && bound > TOLERANCE) || timeIsUp.getAsBoolean()) {
        break;
      }
      boolean stalled = gain <= target / 4 + TOLERANCE / 10;
      if (stalled && !worthMore(steps, spent, value - bound, lossWeight, proving)) {
        break;
      }
      steps = stalled ? steps * 10 : Math.max(LEAST_STEPS, steps / 10);
    }
    return bound;
  }

  private boolean worthMore(
      long steps, long spent, double gap, double lossWeight, boolean proving) {
    if (lossWeight > 0 && master.breach() > TOLERANCE) {
      // More steps for the loss are wasted until the constraints are known to be feasible.
      return false;
    }

    long most = bindings > COUNTLESS ? MOST_STEPS_IF_COUNTLESS : MOST_STEPS;
    return steps * 10 <= most
        && spent < 5 * most
        && (proving || bindings <= COUNTLESS || gap > FAIR_GAP);
  }

  private Supplier<StepBudget> budgets(long steps) {
    return () -> new StepBudget(steps, timeIsUp);
  }

  private boolean add(int[] binding) {
    boolean isNew = known.add(IntBuffer.wrap(binding));
    if (isNew) {
      master.add(binding, pricing.nonlinear(binding));
    }
    return isNew;
  }

  private double[] prices() {
    double[] all = master.prices();
    double[] prices = new double[checks.size()];
    for (int c = 0; c < prices.length; c++) {
      if (checks.get(c) instanceof LinearConstraint limit) {
        int row = pricing.trueMeans.indexOf(limit);
        prices[c] =
            all[limits.indexOf(limit)]
                + (row < 0 ? 0 : all[rows + pricing.percentages.size() + row]);
      }
    }
    return prices;
  }
}
