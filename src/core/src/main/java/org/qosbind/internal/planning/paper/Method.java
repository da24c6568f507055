package org.qosbind.internal.planning.paper;

/** A way to answer a problem. */
public enum Method {
  /** What {@code Planner} does: mixes of whole bindings where single instances are promised to. */
  BINDINGS,
  /** One binding, derived from the relaxed policy and repaired. Exact where bindings are few. */
  STATIC,
  /** One binding, by integer programming. */
  EXACT,
  /** Independent shares, with bounds tightened until the promises hold. */
  TIGHTEN,
  /** Independent shares, with added constraints on the candidates that cause breaches. */
  PENALISE,
  /** Tightens until a combination of the policy keeps every constraint, then adds constraints. */
  COMBINED
}
