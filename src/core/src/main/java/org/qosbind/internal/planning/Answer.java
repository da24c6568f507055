package org.qosbind.internal.planning;

import org.qosbind.internal.planning.lp.Optimum;

/**
 * What a search returns.
 *
 * @param bound a proven lower bound on the loss, which is 1 minus the utility
 * @param prices one for each constraint
 */
@SuppressWarnings("ArrayRecordComponent")
record Answer(Lottery lottery, double bound, double[] prices) {

  static Answer of(Optimum optimum) {
    return new Answer(Lottery.of(optimum.policy()), optimum.bound(), optimum.prices());
  }
}
