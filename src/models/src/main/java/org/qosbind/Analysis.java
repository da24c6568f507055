package org.qosbind;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.report.Profile;
import org.qosbind.internal.report.Review;
import org.qosbind.internal.study.Study;

/** How single instances fare under a policy. Immutable and thread-safe. */
public final class Analysis {
  private final Study study;

  Analysis(Study study) {
    this.study = study;
  }

  /** The policy, or why there is none. */
  public Result result() {
    return new Result(study.outcome());
  }

  /** The same for the best static binding. Empty if this is that, or if there is no policy. */
  public Optional<Analysis> bestStatic() {
    return Optional.ofNullable(study.fixed()).map(Analysis::new);
  }

  /**
   * By constraint, the utility gained per base unit by which its bound is loosened; NaN if solving
   * again failed. Empty if there is no policy.
   */
  public Map<String, Double> shadowPrices() {
    Map<String, Double> prices = new LinkedHashMap<>();
    figures().forEach(f -> prices.put(f.constraint().name(), f.price()));
    return Collections.unmodifiableMap(prices);
  }

  /**
   * By constraint, the values of single instances. A constraint is left out where a candidate's
   * value is unknown, or instances are too long to sample.
   */
  public Map<String, Instances> instances() {
    Map<String, Instances> byName = new LinkedHashMap<>();
    for (Review.Figures figures : figures()) {
      if (figures.profile() != null) {
        byName.put(
            figures.constraint().name(), new Instances(figures.constraint(), figures.profile()));
      }
    }
    return Collections.unmodifiableMap(byName);
  }

  private List<Review.Figures> figures() {
    return study.review() == null ? List.of() : study.review().constraints();
  }

  /** The share of the instances with a value from {@code from} up to {@code to}. */
  public record Bin(double from, double to, double share) {}

  /** One constraint's attribute over single instances, in base units. Immutable and thread-safe. */
  public static final class Instances {
    private final Constraint constraint;
    private final Profile profile;

    private Instances(Constraint constraint, Profile profile) {
      this.constraint = constraint;
      this.profile = profile;
    }

    /** The share of the instances whose own value is within the bound. */
    public double kept() {
      return profile.kept(constraint);
    }

    /** The error bar of {@link #kept()} at 95% confidence; 0 where the figures are exact. */
    public double keptError() {
      return profile.error(constraint);
    }

    /** The most by which an instance can break the bound; infinite if a loop has no count. */
    public double worstDeviation() {
      return profile.worstDeviation(constraint);
    }

    /** The least value that this share of the instances, from 0 to 1, does not exceed. */
    public double quantile(double share) {
      if (!(share >= 0 && share <= 1)) {
        throw new IllegalArgumentException("A share must be from 0 to 1, not " + share);
      }
      return profile.quantile(share);
    }

    /** Bins of equal width, in rising order. */
    public List<Bin> histogram() {
      return profile.histogram().stream().map(b -> new Bin(b.from(), b.to(), b.share())).toList();
    }
  }
}
