package org.qosbind.internal.runtime.budget;

import java.time.InstantSource;
import java.time.ZoneId;

/**
 * The settings that budgets need; {@code QosBindPlugin} describes each.
 *
 * @param calendar tells which period it is
 * @param refuse whether a call that would overspend is left unmade
 */
public record BudgetSettings(InstantSource calendar, ZoneId zone, boolean refuse) {}
