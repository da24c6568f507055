package org.qosbind.internal.lp;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;

/**
 * The answer to a linear program.
 *
 * @param policy one mix for each task
 * @param bound a proven lower bound on the loss of any policy within the limits
 * @param prices for each limit, the loss saved per unit by which it is loosened
 */
@SuppressWarnings("ArrayRecordComponent")
public record Optimum(List<Mix> policy, double bound, double[] prices) {
  /** With each task's mix changed, given the task's index. */
  public Optimum map(BiFunction<Integer, Mix, Mix> change) {
    List<Mix> changed =
        IntStream.range(0, policy.size()).mapToObj(t -> change.apply(t, policy.get(t))).toList();
    return new Optimum(changed, bound, prices);
  }
}
