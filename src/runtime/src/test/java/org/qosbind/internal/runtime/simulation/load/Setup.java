package org.qosbind.internal.runtime.simulation.load;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/**
 * One task, its providers and its traffic.
 *
 * @param arrivals gives the times of the requests, in milliseconds
 * @param threads requests wait for one of these, and hold it until they end
 */
record Setup(
    Goal goal, List<Offer> offers, Function<SplittableRandom, double[]> arrivals, int threads) {
  /** A candidate as the model declares it, and its provider. */
  record Offer(String id, double cost, double millis, Supplier<Service> service) {}

  /** The least cost within a mean time, or else the least time, perhaps within a mean cost. */
  record Goal(double meanMillis, double meanCost) {
    static final Goal FASTEST = new Goal(0, 0);

    static Goal cheapestWithin(double millis) {
      return new Goal(millis, 0);
    }

    static Goal fastestWithin(double cost) {
      return new Goal(0, cost);
    }

    /** By how much a result exceeds the bound, as a part of it. */
    double breach(Run.Result result) {
      return meanMillis > 0
          ? result.mean() / meanMillis - 1
          : meanCost > 0 ? result.cost() / meanCost - 1 : 0;
    }

    double objective(Run.Result result) {
      return meanMillis > 0 ? result.cost() : result.mean();
    }
  }

  Setup(Goal goal, Function<SplittableRandom, double[]> arrivals, Offer... offers) {
    this(goal, List.of(offers), arrivals, Integer.MAX_VALUE);
  }

  Setup on(int limit) {
    return new Setup(goal, offers, arrivals, limit);
  }

  Setup with(Goal other) {
    return new Setup(other, offers, arrivals, threads);
  }

  Setup with(Function<SplittableRandom, double[]> other) {
    return new Setup(goal, offers, other, threads);
  }

  static Function<SplittableRandom, double[]> poisson(double perSecond, double seconds) {
    return random ->
        DoubleStream.iterate(
                0,
                at -> at < 1000 * seconds,
                at -> at + 1000 * random.nextExponential() / perSecond)
            .toArray();
  }

  static Function<SplittableRandom, double[]> even(double perSecond, double seconds) {
    return random ->
        DoubleStream.iterate(0, at -> at < 1000 * seconds, at -> at + 1000 / perSecond).toArray();
  }

  Model model() {
    Step task = Step.service("a");
    for (Offer offer : offers) {
      task =
          task.candidate(
              offer.id, "%s cost=%s responseTime=%s".formatted(offer.id, offer.cost, offer.millis));
    }
    Model model =
        Model.process("p")
            .property("qos.weight." + (goal.meanMillis > 0 ? "cost" : "responseTime"), "1");
    if (goal.meanMillis > 0) {
      model.property("qos.constraint.time", "mean responseTime <= " + goal.meanMillis);
    } else if (goal.meanCost > 0) {
      model.property("qos.constraint.cost", "mean cost <= " + goal.meanCost);
    }
    return model.then(task);
  }
}
