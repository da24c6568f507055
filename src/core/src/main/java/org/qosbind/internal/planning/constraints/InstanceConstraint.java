package org.qosbind.internal.planning.constraints;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qosbind.internal.evaluation.Distribution;
import org.qosbind.internal.evaluation.Values;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Scope;

/** A constraint on single instances: {@code always}, or a percentage. */
public final class InstanceConstraint implements ConstraintCheck {
  /** Probabilities that differ by less than this are equal. */
  private static final double ROUNDING = 1e-9;

  /** The bound on every route. Over a loop without a count, it has no meaning. */
  public final LinearConstraint onRoutes;

  /** Scales an excess, so that rounding is told from a breach. */
  private final double factor;

  private final CompiledProblem compiled;
  private final Constraint constraint;
  private final Aggregation aggregation;

  public InstanceConstraint(CompiledProblem whole, Constraint constraint) {
    compiled = whole.of(constraint);
    this.constraint = constraint;
    aggregation = constraint.attribute().aggregation();
    onRoutes =
        new LinearConstraint(
            compiled, allowance() == 0 ? constraint : constraint.withScope(Scope.ROUTE));
    factor =
        allowance() == 0
            ? onRoutes.term.factor()
            : new LinearConstraint(compiled, constraint).term.factor();
  }

  @Override
  public Constraint constraint() {
    return constraint;
  }

  /** The share of the instances that may break the bound. */
  public double allowance() {
    return constraint.scope() instanceof Scope.Percent percent ? 1 - percent.share() : 0;
  }

  /**
   * A linear limit that every policy with this promise keeps. The instances that break a percentage
   * can at most be as bad as the worst route, and that bounds the mean.
   */
  public Optional<Term> implied() {
    if (allowance() == 0) {
      return Optional.of(onRoutes.term);
    }
    boolean adds =
        aggregation == Aggregation.SUM
            || aggregation == Aggregation.PRODUCT
            || (aggregation == Aggregation.CRITICAL_PATH && constraint.upper());
    boolean endless =
        nodes().stream()
            .anyMatch(
                node -> node instanceof Node.Loop loop && loop.count() == Node.Loop.UNCOUNTED);
    if (!adds || endless || varies()) {
      return Optional.empty();
    }
    Values values = compiled.values(constraint.attribute());
    Formula routes = onRoutes.term.quantity().formula();
    double worst = routes.evaluate(constraint.upper() ? values.highest() : values.lowest());
    Term onMean = new LinearConstraint(compiled, constraint).term;
    return Optional.of(
        onMean.withOrigin(onMean.origin() + allowance() * (worst - onMean.origin())));
  }

  /** Whether the attribute varies from run to run for some candidate or step. */
  public boolean varies() {
    Attribute attribute = constraint.attribute();
    return compiled.problem.tasks().stream()
            .flatMap(task -> task.candidates().stream())
            .anyMatch(c -> c.spread(attribute).varies())
        || (attribute.equals(Attribute.RESPONSE_TIME)
            && nodes().stream()
                .anyMatch(node -> node instanceof Node.Fixed step && step.spread().varies()));
  }

  private List<Node> nodes() {
    return compiled.problem.composition().of(constraint.attribute()).nodes();
  }

  /**
   * Whether the binding alone decides if an instance keeps the bound, with nothing left to chance.
   */
  public boolean isCertain() {
    Predicate<Node> random =
        node ->
            node instanceof Node.Xor || (node instanceof Node.Loop loop && loop.probability() < 1);
    return nodes().stream().noneMatch(random) && !varies();
  }

  /** The probability that one instance breaks the bound. */
  public double miss(List<Mix> policy) {
    return miss(policy, constraint.bound());
  }

  @Override
  public boolean holds(PolicyMixture mixture) {
    return allowance() == 0
        ? mixture.components().stream()
            .allMatch(component -> onRoutes.holds(worst(component.policy())))
        : mixture.mean(this::miss) <= toleratedMiss();
  }

  private double toleratedMiss() {
    return allowance() * (1 + LinearConstraint.TOLERANCE) + ROUNDING;
  }

  /** For {@code always} the worst instance, else the quantile. */
  @Override
  public double value(PolicyMixture mixture) {
    int sign = LinearConstraint.sign(constraint);
    if (allowance() == 0) {
      DoubleStream values =
          mixture.components().stream().mapToDouble(t -> sign * onRoutes.value(worst(t.policy())));
      return sign * values.max().orElseThrow();
    }
    if (aggregation == Aggregation.AVERAGE) {
      return averageQuantile(mixture);
    }
    Distribution all = compiled.distribution(constraint.attribute(), mixture).distribution();
    return aggregation.natural(all.quantile(constraint.upper(), toleratedMiss()));
  }

  @Override
  public ConstraintState state(PolicyMixture mixture, double price) {
    return new ConstraintState(constraint, value(mixture), holds(mixture), 0);
  }

  private double miss(List<Mix> policy, double bound) {
    return Groups.draws(compiled, policy).mean(drawn -> independentMiss(drawn, bound));
  }

  private double independentMiss(List<Mix> policy, double bound) {
    // An instance's average is within the bound when its calls' sum of (value - bound) is.
    boolean average = aggregation == Aggregation.AVERAGE;
    Distribution outcome =
        compiled.outcomes(constraint.attribute(), policy, average ? bound : 0).distribution();
    double miss = 0;
    for (int atom = 0; atom < outcome.size(); atom++) {
      double excess = factor * (outcome.value(atom) - onRoutes.term.origin());
      miss += excess > LinearConstraint.TOLERANCE ? outcome.mass(atom) : 0;
    }
    return miss;
  }

  private double averageQuantile(PolicyMixture mixture) {
    Values values = compiled.values(constraint.attribute());
    double low = Arrays.stream(values.lowest()).min().orElseThrow();
    double high = Arrays.stream(values.highest()).max().orElseThrow();
    return onRoutes.tightestBound(
        low,
        high,
        40,
        bound -> mixture.mean(policy -> miss(policy, bound)) > allowance() + ROUNDING);
  }

  /** For each task, the worst of the candidates that have a share. */
  private List<Mix> worst(List<Mix> policy) {
    double[][] values = compiled.values(constraint).linear();
    int sign = LinearConstraint.sign(constraint);
    return IntStream.range(0, values.length)
        .mapToObj(task -> Mix.only(Mix.largest(policy.get(task).candidates(), values[task], sign)))
        .toList();
  }
}
