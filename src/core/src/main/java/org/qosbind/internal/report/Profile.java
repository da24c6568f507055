package org.qosbind.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qosbind.internal.evaluation.Distribution;
import org.qosbind.internal.planning.Appraisal;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;

/** How one attribute varies from instance to instance under a policy. Immutable. */
public final class Profile {
  private static final int SAMPLES = 50_000;
  private static final int FEWEST_SAMPLES = 30;
  private static final int BINS = 20;

  /** Sums in another order, and the solver's tolerance, must not count as a breach. */
  private static final double ROUNDING = 1e-9;

  /** The standard normal quantile of a two-sided 95% interval. */
  private static final double Z = 1.96;

  /** The share of all instances with a value from {@code from} to below {@code to}, or the last. */
  public record Bin(double from, double to, double share) {}

  /** Rising, without the instances that have no value. */
  private final double[] values;

  private final double[] masses;
  private final int samples;
  private final double lowest;
  private final double highest;

  private Profile(
      double[] values, double[] masses, int samples, Attribute attribute, InstanceSampler sampler) {
    this.values = values;
    this.masses = masses;
    this.samples = samples;
    boolean average = attribute.aggregation() == Aggregation.AVERAGE;
    lowest = average ? values[0] : sampler.extreme(false);
    highest = average ? values[values.length - 1] : sampler.extreme(true);
  }

  /** Exact where it can be. Every candidate with a share must have the attribute. */
  static Optional<Profile> of(Problem problem, Policy policy, Attribute attribute, long seed) {
    Distribution exact = Appraisal.distribution(problem, policy, attribute).orElse(null);
    InstanceSampler sampler = new InstanceSampler(problem, policy, attribute, seed);
    // An instance that runs no step has no least value, which a distribution cannot hold.
    if (exact == null
        || (attribute.aggregation() == Aggregation.MIN
            && Double.isInfinite(sampler.extreme(true)))) {
      return sampled(sampler, attribute);
    }
    double[] values = IntStream.range(0, exact.size()).mapToDouble(exact::value).toArray();
    double[] masses = IntStream.range(0, exact.size()).mapToDouble(exact::mass).toArray();
    return Optional.of(new Profile(values, masses, 0, attribute, sampler));
  }

  /** Empty if instances are too long to walk, or none has a value. */
  static Optional<Profile> sampled(InstanceSampler sampler, Attribute attribute) {
    double[] drawn = sampler.sample(SAMPLES);
    double[] values = DoubleStream.of(drawn).filter(Double::isFinite).sorted().toArray();
    if (drawn.length < FEWEST_SAMPLES || values.length == 0) {
      return Optional.empty();
    }
    double[] masses = new double[values.length];
    Arrays.fill(masses, 1.0 / drawn.length);
    return Optional.of(new Profile(values, masses, drawn.length, attribute, sampler));
  }

  /** The number of instances drawn; 0 where the figures are exact. */
  public int samples() {
    return samples;
  }

  /** The share of the instances whose own value is within the bound. */
  public double kept(Constraint constraint) {
    double broken =
        IntStream.range(0, values.length)
            .filter(i -> deviation(constraint, values[i]) > 0)
            .mapToDouble(i -> masses[i])
            .sum();
    return Math.max(0, Math.rint((1 - broken) * 1e14) / 1e14);
  }

  /** The distance from {@link #kept} to the far end of its 95% Wilson interval; 0 if exact. */
  public double error(Constraint constraint) {
    if (samples == 0) {
      return 0;
    }
    double p = kept(constraint);
    double z2 = Z * Z / samples;
    double halfWidth = Math.sqrt(z2 * p * (1 - p) + z2 * z2 / 4);
    return (Math.abs(z2 * (0.5 - p)) + halfWidth) / (1 + z2);
  }

  /** The value furthest on the bound's wrong side. For an average, the furthest that was drawn. */
  public double worst(Constraint constraint) {
    return constraint.upper() ? highest : lowest;
  }

  /** By how much {@link #worst} breaks the bound; 0 if it does not. */
  public double worstDeviation(Constraint constraint) {
    return deviation(constraint, worst(constraint));
  }

  private static double deviation(Constraint constraint, double value) {
    double excess = constraint.excess(value);
    return excess > ROUNDING * Math.abs(constraint.bound()) ? excess : 0;
  }

  /** The least value that at least this share of the instances with a value do not exceed. */
  public double quantile(double share) {
    double left = (share - 1e-11) * DoubleStream.of(masses).sum();
    int atom = 0;
    while (atom < values.length - 1 && left > masses[atom]) {
      left -= masses[atom++];
    }
    return values[atom];
  }

  /** Bins of equal width from the least value to the largest; one bin if these are the same. */
  public List<Bin> histogram() {
    double from = values[0];
    double range = values[values.length - 1] - from;
    double[] shares = new double[range > ROUNDING * Math.abs(from) ? BINS : 1];
    double width = range / shares.length;
    for (int i = 0; i < values.length; i++) {
      int bin = shares.length == 1 ? 0 : (int) ((values[i] - from) / width);
      shares[Math.min(shares.length - 1, bin)] += masses[i];
    }
    return IntStream.range(0, shares.length)
        .mapToObj(k -> new Bin(from + k * width, from + (k + 1) * width, shares[k]))
        .toList();
  }
}
