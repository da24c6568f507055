package org.qosbind.camunda.internal.runtime;

import java.time.Clock;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;

/**
 * What all definitions of one engine have in common.
 *
 * @param planner gives the optimum, or else the least breach
 * @param catalogNotices why the catalog file is not in use, if it is not
 */
record Surroundings(
    Tuning tuning,
    Clock clock,
    Function<Problem, Plan.Solved> planner,
    Rosters rosters,
    Supplier<List<String>> catalogNotices) {}
