package org.qosbind.camunda;

import java.time.Instant;

/**
 * Something that an operator or a program did to a candidate. Immutable and thread-safe.
 *
 * <p>Not for users to implement, since later versions add methods.
 */
public interface CandidateChange {
  /** When it was stored. */
  Instant time();

  /** The id of the user whom the engine had authenticated; empty if there was none. */
  String user();

  /** The first task of the definition that has the candidate. */
  String taskId();

  /** The candidate's id. */
  String candidateId();

  /** What was done, as text for people. */
  String description();
}
