package org.qosbind.camunda.internal.setup;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.function.Function;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.qosbind.internal.runtime.store.jdbc.Connections;

/** The engine's database, as the store reaches it. */
public record EngineConnections(ProcessEngineConfigurationImpl engine) implements Connections {
  /** Outside any transaction, Spring's and JTA's data sources hand out a plain connection. */
  @Override
  public Connection open() throws SQLException {
    return engine.getDataSource().getConnection();
  }

  @Override
  public <T> T inTransaction(Function<Connection, T> work) {
    Command<T> command =
        context -> work.apply(context.getDbSqlSession().getSqlSession().getConnection());
    CommandContext current = Context.getCommandContext();
    return current != null && current.getProcessEngineConfiguration() == engine
        ? command.execute(current)
        : engine.getCommandExecutorTxRequired().execute(command);
  }

  @Override
  public String databaseType() {
    return String.valueOf(engine.getDatabaseType());
  }

  @Override
  public String tablePrefix() {
    return Objects.requireNonNullElse(engine.getDatabaseTablePrefix(), "");
  }

  @Override
  public String schemaMode() {
    return String.valueOf(engine.getDatabaseSchemaUpdate());
  }

  @Override
  public String definitionTable() {
    return "ACT_RE_PROCDEF";
  }
}
