package org.qosbind.internal.runtime;

import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;
import org.qosbind.internal.runtime.budget.Purses;
import org.qosbind.internal.runtime.provider.Rosters;
import org.qosbind.internal.runtime.replanning.PlanCache;
import org.qosbind.internal.runtime.support.Tuning;

/**
 * What all definitions of one engine have in common.
 *
 * @param catalogNotices why the catalog file is not in use, if it is not
 */
public record Surroundings(
    Tuning tuning,
    Clock clock,
    PlanCache plans,
    Rosters rosters,
    Purses purses,
    Events events,
    Supplier<List<String>> catalogNotices) {}
