package org.qosbind.camunda.internal.setup;

import java.util.List;
import org.camunda.bpm.engine.OptimisticLockingException;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.impl.cfg.AbstractProcessEnginePlugin;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.cfg.ProcessEnginePlugin;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandExecutor;

/**
 * Plugins hear neither of a close nor of a failed build. Both show in this executor, which runs the
 * schema, history level and bootstrap commands at the start, and one more at the close.
 */
record SchemaOperations(
    ProcessEngineConfigurationImpl engine, CommandExecutor next, Lifecycle lifecycle)
    implements CommandExecutor {

  @Override
  public <T> T execute(Command<T> command) {
    // The class is not public.
    if (command.getClass().getSimpleName().equals("SchemaOperationProcessEngineClose")) {
      lifecycle.close();
    }
    boolean building =
        command == engine.getSchemaOperationsCommand()
            || command == engine.getHistoryLevelCommand()
            || command == engine.getProcessEngineBootstrapCommand();
    return building ? build(command) : next.execute(command);
  }

  private <T> T build(Command<T> command) {
    boolean last = command == engine.getProcessEngineBootstrapCommand();
    boolean failed = true;
    try {
      T result = next.execute(command);
      if (command == engine.getSchemaOperationsCommand()) {
        lifecycle.start();
      }
      failed = false;
      return result;
    } catch (OptimisticLockingException e) {
      // The engine goes on if another node has just done the bootstrap.
      failed = !last;
      throw e;
    } finally {
      if (failed) {
        lifecycle.abort();
      } else if (last) {
        watchPlugins();
      }
    }
  }

  /** Stands in for all plugins during the build's last step, to see if one of them fails. */
  private void watchPlugins() {
    List<ProcessEnginePlugin> plugins = engine.getProcessEnginePlugins();
    ProcessEnginePlugin all =
        new AbstractProcessEnginePlugin() {
          @Override
          public void postProcessEngineBuild(ProcessEngine built) {
            engine.setProcessEnginePlugins(plugins);
            try {
              plugins.forEach(plugin -> plugin.postProcessEngineBuild(built));
            } catch (RuntimeException | Error e) {
              lifecycle.abort();
              throw e;
            }
          }
        };
    engine.setProcessEnginePlugins(List.of(all));
  }
}
