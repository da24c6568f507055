package org.qosbind.internal.runtime.routing;

/**
 * The reasons to pass a candidate by, in their order of precedence. A reason outweighs all that
 * follow it together: a call goes to an ejected candidate only if every other one is ejected,
 * drained or ineligible. Among candidates with the same reasons, {@link SharePicker} decides.
 *
 * <p>An instance with a binding takes its own candidate in place of the policy's. It leaves it for
 * the reasons up to {@link #SILENT} in any case, and for the later ones only if its promises still
 * hold; see {@link BindingPicker}.
 */
enum SkipReason {
  /**
   * Its condition is false, the task's group is tied to another, or its {@code maxShare} is 0; see
   * {@link CandidateFilter}. This alone never gives way.
   */
  INELIGIBLE,

  /** An operator has drained it. It gets no failover either. */
  DRAINED,

  /** It is ejected, and still holds threads. A call that fails elsewhere at least frees its own. */
  HUNG,

  /** It has asked for a pause with {@code Retry-After}. It gets no failover either. */
  PAUSED,

  /** Its breaker is open. A probe is the exception: when one is due, it goes before the policy. */
  EJECTED,

  /** It has already failed this call. It may get a retry, but no failover. */
  FAILED,

  /** A call to it is overdue, or its open calls have all stopped ending. */
  SILENT,

  /** It has had more than its {@code maxShare} of the recent calls. */
  OVER_CAP,

  /**
   * Its capacity is used up: the stated one, a learned one, or that of its ramp after an outage.
   */
  FULL;

  /** A set of reasons is a sum of weights, so that the lesser of two sets is the lesser number. */
  @SuppressWarnings("EnumOrdinal") // The order is the point.
  final int weight = 1 << (Integer.SIZE - 2 - ordinal());

  int when(boolean applies) {
    return applies ? weight : 0;
  }

  boolean isIn(int reasons) {
    return (reasons & weight) != 0;
  }
}
