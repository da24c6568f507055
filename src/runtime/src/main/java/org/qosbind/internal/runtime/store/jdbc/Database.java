package org.qosbind.internal.runtime.store.jdbc;

import java.sql.Connection;
import java.sql.SQLException;

/** The two ways to a connection to the engine's database. */
record Database(Connections connections, Dialect dialect) {

  private static final int LOCK_WAIT_SECONDS = 2;

  /** Some statements. */
  interface Work<T> {
    T run(Sql sql) throws SQLException;
  }

  /**
   * Works on a connection of its own and commits each statement, so that a node that freezes or
   * vanishes holds no lock. Only for a thread outside any transaction.
   */
  <T> T autoCommitted(Work<T> work) {
    try (Connection connection = connections.open()) {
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

  /** Reads in the caller's transaction, and leaves it usable after a failure. */
  <T> T read(Work<T> work) {
    return connections.inTransaction(connection -> read(connection, work));
  }

  private <T> T read(Connection connection, Work<T> work) {
    Sql sql = sql(connection);
    try {
      if (dialect == Dialect.MYSQL) {
        return withShortLockWait(sql.untimed(), work);
      }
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

  /** A pool may close a connection whose query has timed out, and this one is the caller's. */
  private static <T> T withShortLockWait(Sql sql, Work<T> work) throws SQLException {
    long usual = sql.query("select @@session.lock_wait_timeout", row -> row.getLong(1)).get(0);
    sql.update("set session lock_wait_timeout = " + LOCK_WAIT_SECONDS);
    try {
      return work.run(sql);
    } finally {
      sql.update("set session lock_wait_timeout = " + usual);
    }
  }

  private Sql sql(Connection connection) {
    return new Sql(
        connection, dialect, connections.tablePrefix(), connections.definitionTable(), true);
  }
}
