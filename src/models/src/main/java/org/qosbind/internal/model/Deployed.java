package org.qosbind.internal.model;

/**
 * A process definition in an engine.
 *
 * @param tenant empty where there is none
 */
public record Deployed(String id, int version, String tenant) {
  /** For a process that is only read from a file. */
  public static final Deployed NOWHERE = new Deployed("", 0, "");
}
