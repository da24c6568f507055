package org.qosbind.camunda.differential;

import java.util.Set;
import java.util.function.Function;

/**
 * One use of an engine's API, which can be made on either side.
 *
 * @param kinds what has been tried if it succeeds
 * @param action returns the result to compare
 */
record Operation(Set<Kind> kinds, String text, Function<Side, Object> action) {
  /** The uses, and their variants that must be covered. */
  enum Kind {
    START,
    RUN_JOB,
    MOVE_CLOCK,
    CORRELATE,
    SIGNAL,
    FETCH,
    LOCK,
    UNLOCK,
    EXTEND_LOCK,
    COMPLETE,
    REPORT_FAILURE,
    REPORT_ERROR,
    LATE_REPORT,
    ECHOED_REPORT,
    SET_RETRIES,
    SET_VARIABLES,
    SUSPEND,
    ACTIVATE,
    MIGRATE,
    MODIFY,
    RESTART,
    DELETE,
    EVICT,
    COMMIT,
    ROLL_BACK
  }
}
