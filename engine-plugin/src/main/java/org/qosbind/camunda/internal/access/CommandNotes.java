package org.qosbind.camunda.internal.access;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Session;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;

/** What our hooks tell each other within one engine transaction. */
public final class CommandNotes implements Session {
  /** By activity instance, from the choice until the task uses it. */
  public final Map<String, Pick> picks = new HashMap<>();

  /** By the policy and the path that they count for, then by element. */
  public final Map<String, Map<String, Integer>> counts = new HashMap<>();

  /** By bound task on a cycle, its definition's counts at its last start. */
  public final Map<ActivityImpl, Map<String, Integer>> countsAtStart = new HashMap<>();

  /** The tasks on a cycle whose last call has failed. */
  public final Set<ActivityImpl> failedOnCycle = new HashSet<>();

  /** By execution, the {@code qosTimeout} that its task was shown. */
  final Map<String, Object> timeouts = new HashMap<>();

  public static CommandNotes current() {
    return (CommandNotes)
        Context.getCommandContext()
            .getSessions()
            .computeIfAbsent(CommandNotes.class, type -> new CommandNotes());
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
