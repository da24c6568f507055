package org.qosbind.camunda.testkit;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;

/**
 * An empty database that is dropped when its last user closes it. It is in-memory H2, unless the
 * property {@code qosbind.test.jdbcUrl} or the variable {@code QOSBIND_TEST_JDBC_URL} names a
 * PostgreSQL or MariaDB server. That URL holds the credentials of a user who may create databases.
 */
public final class TestDatabase implements AutoCloseable {
  private static final String SERVER =
      System.getProperty(
          "qosbind.test.jdbcUrl", System.getenv().getOrDefault("QOSBIND_TEST_JDBC_URL", ""));

  private final String name = "qosbind_" + UUID.randomUUID().toString().replace("-", "");
  private final AtomicInteger users = new AtomicInteger(1);
  public final String url;

  private TestDatabase(String server) {
    if (server.isEmpty()) {
      // By default H2 keeps 8 parsed statements, fewer than one instance needs.
      url = "jdbc:h2:mem:" + name + ";DB_CLOSE_DELAY=-1;QUERY_CACHE_SIZE=256";
      return;
    }
    run(server, "create database " + name);
    String own = server.replaceFirst("(//[^/?]*)[^?]*", "$1/" + name);
    // The engine insists on this isolation, and must not find other databases' tables.
    String mariaDb = "transactionIsolation=READ-COMMITTED&nullDatabaseMeansCurrent=true";
    url = isPostgres() ? own : own + (own.contains("?") ? "&" : "?") + mariaDb;
  }

  public static TestDatabase create() {
    return new TestDatabase(SERVER);
  }

  /** H2, whichever server is given. */
  public static TestDatabase inMemory() {
    return new TestDatabase("");
  }

  public static boolean isPostgres() {
    return SERVER.startsWith("jdbc:postgresql:");
  }

  TestDatabase share() {
    users.incrementAndGet();
    return this;
  }

  void configure(ProcessEngineConfigurationImpl configuration) {
    configure(configuration, url);
  }

  public static void configure(ProcessEngineConfigurationImpl configuration, String url) {
    configuration.setJdbcUrl(url);
    if (url.startsWith("jdbc:postgresql:")) {
      configuration.setJdbcDriver("org.postgresql.Driver");
    } else if (url.startsWith("jdbc:mariadb:")) {
      configuration.setJdbcDriver("org.mariadb.jdbc.Driver");
      configuration.setDatabaseType("mysql");
    }
  }

  /** Commits one statement, and returns the first column of its result, if it has one. */
  public List<String> sql(String statement) {
    return run(url, statement);
  }

  public long count(String tableAndCondition) {
    return Long.parseLong(sql("select count(*) from " + tableAndCondition).get(0));
  }

  private static List<String> run(String url, String sql) {
    // The engine's default credentials, which those in a server's URL override.
    try (Connection connection = DriverManager.getConnection(url, "sa", "");
        Statement statement = connection.createStatement()) {
      List<String> column = new ArrayList<>();
      if (statement.execute(sql)) {
        ResultSet rows = statement.getResultSet();
        while (rows.next()) {
          column.add(rows.getString(1));
        }
      }
      return column;
    } catch (SQLException e) {
      throw new IllegalStateException(sql, e);
    }
  }

  @Override
  public void close() {
    if (users.decrementAndGet() > 0) {
      return;
    }
    if (url.startsWith("jdbc:h2:")) {
      sql("shutdown");
    } else {
      run(SERVER, "drop database " + name + (isPostgres() ? " with (force)" : ""));
    }
  }
}
