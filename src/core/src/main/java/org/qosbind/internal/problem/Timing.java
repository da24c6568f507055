package org.qosbind.internal.problem;

/** How long a step takes, as measured: its mean, and how single runs lie around that. */
public record Timing(double millis, Spread spread) {}
