package org.qosbind.internal.runtime.routing;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The place in a process instance for which a pick is made, as an engine shows it. It is used
 * within one transaction, and is asked only what the definition needs.
 */
public interface CallContext {
  /**
   * What the instance's other branches do at a group's tasks.
   *
   * @param mayRace whether another transaction could be calling for the group at this moment
   * @param open the candidate of a call that waits for a worker or runs there, if there is one
   */
  record Branches(boolean mayRace, @Nullable String open) {}

  InstanceNotes notes();

  /** The value of a {@code qos.when} expression here. May throw. */
  @Nullable Object evaluate(String expression);

  /** The candidate that the group is tied to; null before the group's first answer. */
  @Nullable String pin(String group);

  /** Ties the group, unless it is tied. This outlasts a rollback, as the provider's work does. */
  void pin(String group, String candidate);

  /** Whether the instance can ever have two branches. */
  boolean canFork();

  Branches branches(List<String> tasks);

  /** Whether the engine itself has failed, so that it is best to let it repeat the transaction. */
  boolean isEngineFault(RuntimeException fault);
}
