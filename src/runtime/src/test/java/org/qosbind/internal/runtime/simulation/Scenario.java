package org.qosbind.internal.runtime.simulation;

import java.util.random.RandomGenerator;

/** How the truth departs from what the model declares. Providers are named "task.candidate". */
enum Scenario {
  STEADY,
  STEP_CHANGE,
  SLOW_DRIFT,
  OUTAGE,
  LONG_OUTAGE,
  RECOVERY,
  HEAVY_TAIL,
  PARETO_TAIL,
  HEAVY_TAIL_STEP,
  BRANCH_SHIFT,
  MISDECLARED;

  static final int SECONDS = 600;
  static final int EVENT = 120;

  /** It has a large share under both goals. */
  static final String VICTIM = "quote.mid";

  private static final double PARETO_SHAPE = 1.8;

  /** The true mean time as a multiple of the declared one. */
  double slowness(String provider, double second) {
    if (this == MISDECLARED) {
      return switch (provider) {
        case "quote.cheap" -> 0.4;
        case "notify.mid" -> 1.3;
        case "review.mid" -> 1.1;
        default -> 1;
      };
    }
    if (!provider.equals(VICTIM) || second < EVENT) {
      return 1;
    }
    return switch (this) {
      case STEP_CHANGE, HEAVY_TAIL_STEP -> 2;
      case SLOW_DRIFT -> 1 + (second - EVENT) / (SECONDS - EVENT);
      case RECOVERY -> second < 2 * EVENT ? 3 : 1;
      default -> 1;
    };
  }

  int outageSeconds() {
    return switch (this) {
      case OUTAGE -> 5;
      case LONG_OUTAGE -> 90;
      default -> 0;
    };
  }

  boolean isDown(String provider, double second) {
    return provider.equals(VICTIM) && second >= EVENT && second < EVENT + outageSeconds();
  }

  double reviews(double second) {
    return this == BRANCH_SHIFT && second >= EVENT ? 0.7 : World.DECLARED_REVIEWS;
  }

  /** One call's time as a multiple of the mean. */
  double spread(RandomGenerator random) {
    if (this == PARETO_TAIL) {
      return (1 - 1 / PARETO_SHAPE) * Math.pow(1 - random.nextDouble(), -1 / PARETO_SHAPE);
    }
    double sigma = this == HEAVY_TAIL || this == HEAVY_TAIL_STEP ? 1.5 : 0.4;
    return Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2);
  }
}
