package org.qosbind.camunda.internal.setup;

import java.util.List;
import java.util.function.Consumer;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.cmd.AbstractDeleteProcessDefinitionCmd;
import org.camunda.bpm.engine.impl.cmd.DeleteDeploymentCmd;
import org.camunda.bpm.engine.impl.cmd.DeleteProcessDefinitionsByIdsCmd;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;

/**
 * Reports each committed deletion of definitions, with the ids of all that the command has read.
 * The deleted ones are among them.
 */
final class DeletionWatch extends CommandInterceptor {
  private final Consumer<List<String>> listener;

  DeletionWatch(Consumer<List<String>> listener) {
    this.listener = listener;
  }

  @Override
  public <T> T execute(Command<T> command) {
    T result = next.execute(command);
    if (command instanceof DeleteDeploymentCmd
        || command instanceof DeleteProcessDefinitionsByIdsCmd
        || command instanceof AbstractDeleteProcessDefinitionCmd) {
      CommandContext context = Context.getCommandContext();
      List<String> ids =
          context
              .getDbEntityManager()
              .getCachedEntitiesByType(ProcessDefinitionEntity.class)
              .stream()
              .map(ProcessDefinitionEntity::getId)
              .toList();
      context
          .getTransactionContext()
          .addTransactionListener(TransactionState.COMMITTED, unused -> listener.accept(ids));
    }
    return result;
  }
}
