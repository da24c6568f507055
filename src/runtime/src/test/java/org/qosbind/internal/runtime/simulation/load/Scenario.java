package org.qosbind.internal.runtime.simulation.load;

import static org.qosbind.internal.runtime.simulation.load.Service.down;
import static org.qosbind.internal.runtime.simulation.load.Service.queue;
import static org.qosbind.internal.runtime.simulation.load.Service.silent;
import static org.qosbind.internal.runtime.simulation.load.Service.steady;
import static org.qosbind.internal.runtime.simulation.load.Setup.Goal.FASTEST;
import static org.qosbind.internal.runtime.simulation.load.Setup.Goal.cheapestWithin;
import static org.qosbind.internal.runtime.simulation.load.Setup.Goal.fastestWithin;
import static org.qosbind.internal.runtime.simulation.load.Setup.poisson;

import java.util.function.Supplier;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.simulation.load.Setup.Offer;

/** Providers as they really fail. Events begin after two minutes. */
enum Scenario {
  STEADY(pair(() -> steady(50))),
  HEAVY_TAIL(pair(() -> steady(50, 1.5))),
  STEP_CHANGE(pair(() -> steady(50).but(120, 600, steady(200)))),
  OUTAGE(pair(() -> steady(50).but(120, 210, down()))),
  SLOW_SPELL(pair(() -> steady(50).but(120, 132, steady(1000)))),
  HANG(pair(() -> steady(50).but(120, 240, silent())).on(16)),
  SLOW_RETURN(
      pair(
          () ->
              steady(50)
                  .but(120, 150, down())
                  .but(
                      150,
                      600,
                      steady(50)
                          .limited(
                              now -> Math.pow(1.2, Math.floor(now / 1000) - 150),
                              1000,
                              left -> Verdict.FAILURE)))),
  RATE_LIMIT(pair(() -> steady(50).throttling(15, 1000, false))),
  RETRY_AFTER(pair(() -> steady(50).throttling(15, 1000, true))),
  QUOTA_BY_THE_MINUTE(pair(() -> steady(50).throttling(600, 60_000, true))),
  TWO_QUEUES(
      new Setup(
          FASTEST,
          poisson(26, 600),
          new Offer("a", 1, 50, () -> queue(1, 50)),
          new Offer("b", 3, 55.6, () -> queue(1, 55.6)))),
  UNEQUAL_QUEUES(
      new Setup(
          FASTEST,
          poisson(55, 600),
          new Offer("a", 1, 40, () -> queue(1, 40)),
          new Offer("b", 2, 100, () -> queue(4, 100)),
          new Offer("c", 3, 150, () -> queue(2, 150)))),
  QUEUE_OR_CLOUD(pair(() -> queue(1, 50))),
  RARE_200_A_DAY(misdeclared(200)),
  RARE_20_A_DAY(misdeclared(20)),
  CHEAP_QUEUE_WITHIN_150_MS(QUEUE_OR_CLOUD.setup.with(cheapestWithin(150))),
  TWO_QUEUES_WITHIN_250_MS(TWO_QUEUES.setup.with(cheapestWithin(250))),
  TWO_QUEUES_WITHIN_COST(TWO_QUEUES.setup.with(fastestWithin(1.8))),
  SLOW_SPELL_WITHIN_COST(SLOW_SPELL.setup.with(fastestWithin(1.5))),
  RATE_LIMIT_WITHIN_90_MS(RATE_LIMIT.setup.with(cheapestWithin(90))),
  RARE_WITHIN_200_MS(RARE_200_A_DAY.setup.with(cheapestWithin(200)));

  final Setup setup;

  Scenario(Setup setup) {
    this.setup = setup;
  }

  /** The cheap candidate is declared with 50 ms, and the other is steady at 100 ms. */
  static Setup pair(Supplier<Service> a) {
    return new Setup(
        FASTEST,
        poisson(20, 600),
        new Offer("a", 1, 50, a),
        new Offer("b", 3, 100, () -> steady(100)));
  }

  /** Two months in which "a" takes 300 ms. */
  private static Setup misdeclared(int perDay) {
    return pair(() -> steady(300)).with(poisson(perDay / 86_400.0, 60 * 86_400));
  }
}
