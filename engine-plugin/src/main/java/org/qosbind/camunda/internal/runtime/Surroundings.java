package org.qosbind.camunda.internal.runtime;

import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;

/**
 * What all definitions of one engine have in common.
 *
 * @param catalogNotices why the catalog file is not in use, if it is not
 */
record Surroundings(
    Tuning tuning,
    Clock clock,
    Plans plans,
    Rosters rosters,
    Purses purses,
    Events events,
    Supplier<List<String>> catalogNotices) {}
