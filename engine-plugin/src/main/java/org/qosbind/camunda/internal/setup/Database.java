package org.qosbind.camunda.internal.setup;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.qosbind.internal.runtime.store.jdbc.Dialect;
import org.qosbind.internal.runtime.store.jdbc.Sql;
import org.qosbind.internal.runtime.store.jdbc.StoreException;

/** The two ways to a connection to the engine's database. */
public record Database(ProcessEngineConfigurationImpl engine, Dialect dialect) {

  /** Some statements. */
  public interface Work<T> {
    T run(Sql sql) throws SQLException;
  }

  /**
   * Works on a connection of its own and commits each statement, so that a node that freezes or
   * vanishes holds no lock. Only for a thread outside any transaction: there, Spring's and JTA's
   * data sources hand out a plain connection.
   */
  public <T> T autoCommitted(Work<T> work) {
    try (Connection connection = engine.getDataSource().getConnection()) {
      if (connection.getAutoCommit()) {
        return work.run(sql(connection));
      }
      connection.setAutoCommit(true);
      try {
        return work.run(sql(connection));
      } finally {
        if (!connection.isClosed()) {
          connection.setAutoCommit(false);
        }
      }
    } catch (SQLException e) {
      throw new StoreException(e);
    }
  }

  /** Reads in the caller's command, or else in a new one, which joins the caller's transaction. */
  public <T> T read(Work<T> work) {
    CommandContext current = Context.getCommandContext();
    return current != null && current.getProcessEngineConfiguration() == engine
        ? read(current, work)
        : engine.getCommandExecutorTxRequired().execute(context -> read(context, work));
  }

  private <T> T read(CommandContext context, Work<T> work) {
    Connection connection = context.getDbSqlSession().getSqlSession().getConnection();
    Sql sql = sql(connection);
    try {
      if (dialect != Dialect.POSTGRES || connection.getAutoCommit()) {
        return work.run(sql);
      }
      // On PostgreSQL, a failed statement spoils the whole transaction. The savepoint is set in
      // SQL because XA connections refuse Connection.setSavepoint.
      sql.update("savepoint qosbind");
      try {
        return work.run(sql);
      } finally {
        sql.update("rollback to savepoint qosbind");
        sql.update("release savepoint qosbind");
      }
    } catch (SQLException e) {
      throw new StoreException(e);
    }
  }

  private Sql sql(Connection connection) {
    return new Sql(
        connection, dialect, Objects.requireNonNullElse(engine.getDatabaseTablePrefix(), ""));
  }
}
