package org.qosbind.internal.lp;

import java.util.List;
import org.qosbind.internal.formula.Mix;

/**
 * The answer to a linear program.
 *
 * @param policy one mix for each task
 * @param bound a proven lower bound on the loss of any policy within the limits
 * @param prices for each limit, the loss saved per unit by which it is loosened
 */
@SuppressWarnings("ArrayRecordComponent")
public record Optimum(List<Mix> policy, double bound, double[] prices) {}
