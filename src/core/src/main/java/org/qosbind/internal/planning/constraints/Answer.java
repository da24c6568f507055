package org.qosbind.internal.planning.constraints;

import org.qosbind.internal.formula.PolicyMixture;

/**
 * What a search returns.
 *
 * @param bound a proven lower bound on the loss, which is 1 minus the utility
 * @param prices one for each constraint
 */
@SuppressWarnings("ArrayRecordComponent")
public record Answer(PolicyMixture mixture, double bound, double[] prices) {}
