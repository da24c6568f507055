package org.qosbind.camunda.internal.meter;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.interceptor.CommandContextListener;
import org.camunda.bpm.engine.impl.interceptor.Session;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.internal.runtime.support.FaultLog;

/** The instances that one engine command has touched. It ends their meters with its transaction. */
final class CommandMeters implements Session, CommandContextListener {
  static final String ACTIVITY = "measure an instance";

  /** By id, callers before the instances that they start. */
  final Map<String, MeteredInstance> instances = new LinkedHashMap<>();

  private CommandMeters(CommandContext context) {
    context.registerCommandContextListener(this);
    Transactions.on(TransactionState.COMMITTED, () -> forEach(MeteredInstance::committed));
    Transactions.on(TransactionState.ROLLED_BACK, () -> forEach(MeteredInstance::rolledBack));
  }

  static CommandMeters current() {
    CommandContext context = Context.getCommandContext();
    return (CommandMeters)
        context
            .getSessions()
            .computeIfAbsent(CommandMeters.class, type -> new CommandMeters(context));
  }

  /** Called instances first, since they pass on what they have spent. */
  private void forEach(Consumer<MeteredInstance> action) {
    List<MeteredInstance> all = new ArrayList<>(instances.values());
    Collections.reverse(all);
    all.forEach(instance -> FaultLog.TASKS.run(ACTIVITY, () -> action.accept(instance)));
  }

  @Override
  public void onCommandContextClose(CommandContext context) {
    forEach(MeteredInstance::close);
  }

  @Override
  public void onCommandFailed(CommandContext context, Throwable fault) {}

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
