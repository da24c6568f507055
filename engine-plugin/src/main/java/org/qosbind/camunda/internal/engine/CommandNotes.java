package org.qosbind.camunda.internal.engine;

import java.util.HashMap;
import java.util.Map;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Session;

/** What our hooks tell each other within one engine transaction. */
final class CommandNotes implements Session {
  /** By activity instance, from the choice until the task uses it. */
  final Map<String, Pick> picks = new HashMap<>();

  /** By definition id, then by element. */
  final Map<String, Map<String, Integer>> counts = new HashMap<>();

  static CommandNotes current() {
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
