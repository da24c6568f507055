package org.qosbind.internal.planning.repeats;

import static org.qosbind.internal.problem.Attribute.AVAILABILITY;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.evaluation.Distribution;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Retries;

/** One run of a task that tries its candidates in a given order. Attempts fail independently. */
final class Attempts {
  /** A task is taken to give up after this many rounds. */
  static final int MOST_ROUNDS = 100;

  private static final double NEGLIGIBLE = 1e-14;
  private static final int RESOLUTION = 1 << 12;
  private static final int MOST_ATOMS = 128;

  /**
   * One attempt.
   *
   * @param reach the probability that it is made
   * @param goesOn the probability that another follows if it fails
   * @param repeat whether it starts a later round
   */
  private record Step(
      Candidate candidate, double reach, double fails, double goesOn, boolean repeat) {}

  private final List<Candidate> order;
  private final Retries retries;
  private final List<Step> steps;

  Attempts(List<Candidate> order, Retries retries) {
    this.order = order;
    this.retries = retries;
    steps = steps(NEGLIGIBLE);
  }

  /** Whether failed attempts add to the attribute. Others are those of the one that answers. */
  static boolean addsUp(Attribute attribute) {
    return attribute.equals(RESPONSE_TIME)
        || (attribute.aggregation() == Aggregation.SUM && !attribute.higherIsBetter());
  }

  /** What a failed attempt adds to an attribute that adds up, if another follows. */
  static double failed(Candidate candidate, Attribute attribute) {
    return hasFailureTime(candidate, attribute)
        ? candidate.qos().get(Retries.FAILURE_TIME)
        : candidate.qos().get(attribute.name());
  }

  private static boolean hasFailureTime(Candidate candidate, Attribute attribute) {
    return candidate.qos().has(Retries.FAILURE_TIME) && attribute.equals(RESPONSE_TIME);
  }

  /** The same if none follows: no less than an answer, so that giving up is no saving. */
  static double givenUp(Candidate candidate, Attribute attribute) {
    return Math.max(failed(candidate, attribute), candidate.qos().get(attribute.name()));
  }

  private double after(int round) {
    return round < MOST_ROUNDS ? retries.after(round) : 0;
  }

  private List<Step> steps(double leastReach) {
    List<Step> all = new ArrayList<>();
    int perRound = retries.failover() ? order.size() : 1;
    double reach = 1;
    for (int at = 0; ; at++) {
      Candidate candidate = order.get(at % order.size());
      double fails = candidate.failureRate();
      double goesOn = (at + 1) % perRound == 0 ? after((at + 1) / perRound) : 1;
      all.add(new Step(candidate, reach, fails, goesOn, at > 0 && at % perRound == 0));
      reach *= fails * goesOn;
      if (fails * goesOn == 0 || reach < leastReach) {
        return all;
      }
    }
  }

  private double before(Step step, Attribute attribute) {
    return step.repeat && retries.between().has(attribute.name())
        ? retries.between().get(attribute.name())
        : 0;
  }

  /** NaN where a value that it takes is unknown. */
  double mean(Attribute attribute) {
    double own = order.get(0).qos().get(attribute.name());
    if (attribute.equals(AVAILABILITY)) {
      return steps.size() == 1 || Double.isNaN(own) ? own : 1 - failure();
    }
    boolean addsUp = addsUp(attribute);
    double sum = 0;
    double answered = 0;
    for (Step step : steps) {
      double value = step.candidate.qos().get(attribute.name());
      if (addsUp) {
        double more =
            step.goesOn * (failed(step.candidate, attribute) - value)
                + (1 - step.goesOn) * (givenUp(step.candidate, attribute) - value);
        sum += step.reach * (before(step, attribute) + value + step.fails * more);
      } else {
        // As a difference, so that equal values have exactly that mean.
        sum += step.reach * (1 - step.fails) * (value - own);
        answered += step.reach * (1 - step.fails);
      }
    }
    return addsUp ? sum : own + (answered > 0 ? sum / answered : 0);
  }

  /**
   * The probability that no attempt answers. Factors are multiplied in rising order, since the
   * utility would give its full weight to a difference in rounding between two orders.
   */
  private double failure() {
    double ofAll = retries.failover() ? product(order.size()) : 1;
    double failure = 0;
    double goneOn = 1;
    for (int round = 1; goneOn > 0; round++) {
      if (after(round) < 1) {
        double failed = retries.failover() ? Math.pow(ofAll, round) : product(round);
        failure += goneOn * (1 - after(round)) * failed;
        goneOn *= goneOn * failed < NEGLIGIBLE * NEGLIGIBLE ? 0 : after(round);
      }
    }
    return failure;
  }

  private double product(int attempts) {
    double[] rates = new double[attempts];
    Arrays.setAll(rates, at -> order.get(at % order.size()).failureRate());
    Arrays.sort(rates);
    double product = 1;
    for (double rate : rates) {
      product *= rate;
    }
    return product;
  }

  /** The highest value that a run can have for {@code sign} 1, the lowest for -1. */
  double extreme(Attribute attribute, int sign) {
    boolean addsUp = addsUp(attribute);
    double most = Double.NEGATIVE_INFINITY;
    double spent = 0;
    for (Step step : steps(0)) {
      spent += addsUp ? before(step, attribute) : 0;
      if (step.fails < 1) {
        most = Math.max(most, sign * (spent + step.candidate.qos().get(attribute.name())));
      }
      if (addsUp && step.fails > 0 && step.goesOn < 1) {
        most = Math.max(most, sign * (spent + givenUp(step.candidate, attribute)));
      }
      spent += addsUp ? failed(step.candidate, attribute) : 0;
    }
    return most == Double.NEGATIVE_INFINITY ? mean(attribute) : sign * most;
  }

  /** Of single runs, in the attribute's own units. Not for availability. */
  Distribution distribution(Attribute attribute) {
    boolean addsUp = addsUp(attribute);
    Mixture ends = new Mixture();
    Distribution spent = Distribution.ZERO;
    for (Step step : steps) {
      Candidate candidate = step.candidate;
      double value = candidate.qos().get(attribute.name());
      Distribution answer = Distribution.of(candidate.spread(attribute)).map(f -> f * value);
      if (!addsUp) {
        ends.add(answer, step.reach * (1 - step.fails));
        continue;
      }
      spent = spent.plus(Distribution.point(before(step, attribute)), RESOLUTION);
      Distribution answered = spent.plus(answer, RESOLUTION);
      Distribution failed =
          hasFailureTime(candidate, attribute)
              ? spent.plus(Distribution.point(failed(candidate, attribute)), RESOLUTION)
              : answered;
      ends.add(answered, step.reach * (1 - step.fails));
      ends.add(
          failed(candidate, attribute) > value ? failed : answered,
          step.reach * step.fails * (1 - step.goesOn));
      spent = failed.coarsen(MOST_ATOMS);
    }
    return ends.isEmpty() ? Distribution.point(mean(attribute)) : ends.all().coarsen(MOST_ATOMS);
  }

  /** Adds each candidate's expected attempts, times the weight. */
  void addCalls(Map<String, Double> calls, double weight) {
    steps.forEach(step -> calls.merge(step.candidate.id(), weight * step.reach, Double::sum));
  }

  /** Adds each candidate's chance to be the one that answers, times the weight. */
  void addAnswers(Map<String, Double> answers, double weight) {
    for (Step step : steps) {
      if (step.fails < 1) {
        answers.merge(step.candidate.id(), weight * step.reach * (1 - step.fails), Double::sum);
      }
    }
  }

  /** Mixes distributions by weights of any sum. */
  static final class Mixture {
    private Distribution all = Distribution.ZERO;
    private double covered;

    void add(Distribution part, double weight) {
      if (weight > 0) {
        covered += weight;
        all = all.mix(part, weight / covered);
      }
    }

    boolean isEmpty() {
      return covered == 0;
    }

    Distribution all() {
      return all;
    }
  }
}
