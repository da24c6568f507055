package org.qosbind.internal.runtime.store.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs statements on one connection. They name tables without the engine's prefix, and write {@code
 * {now}} for the database's clock and {@code {definitions}} for the engine's table of definitions.
 */
record Sql(
    Connection connection, Dialect dialect, String prefix, String definitionTable, boolean timed) {
  private static final Pattern TABLE = Pattern.compile("\\b(?=QOSBIND_)");
  private static final int TIMEOUT_SECONDS = 10;
  private static final int LONGEST_LIST = 500;

  /** Reads the current row. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  <T> List<T> query(String sql, Row<T> reader, Object... parameters) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(expand(sql))) {
      bind(statement, parameters);
      try (ResultSet rows = statement.executeQuery()) {
        List<T> result = new ArrayList<>();
        while (rows.next()) {
          result.add(reader.read(rows));
        }
        return result;
      }
    }
  }

  /** For a query that ends in {@code in}. Long lists take several statements. */
  <T> List<T> queryIn(String sql, Row<T> reader, Collection<String> values) throws SQLException {
    List<String> all = List.copyOf(values);
    List<T> result = new ArrayList<>();
    for (int from = 0; from < all.size(); from += LONGEST_LIST) {
      List<String> part = all.subList(from, Math.min(all.size(), from + LONGEST_LIST));
      String marks = String.join(",", Collections.nCopies(part.size(), "?"));
      result.addAll(query(sql + " (" + marks + ")", reader, part.toArray()));
    }
    return result;
  }

  /** Returns the number of rows changed. */
  int update(String sql, Object... parameters) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(expand(sql))) {
      bind(statement, parameters);
      return statement.executeUpdate();
    }
  }

  /** Returns false if the row's key is taken. */
  boolean insert(String sql, Object... parameters) throws SQLException {
    try {
      update(sql, parameters);
      return true;
    } catch (SQLException e) {
      boolean duplicate =
          dialect == Dialect.MYSQL ? e.getErrorCode() == 1062 : "23505".equals(e.getSQLState());
      if (duplicate) {
        return false;
      }
      throw e;
    }
  }

  Sql untimed() {
    return new Sql(connection, dialect, prefix, definitionTable, false);
  }

  long now() throws SQLException {
    return query("select {now}", row -> row.getLong(1)).get(0);
  }

  private String expand(String sql) {
    // An index takes no schema, but its name must differ between two prefixes in one schema.
    String indexPrefix = prefix.substring(prefix.lastIndexOf('.') + 1);
    return TABLE
        .matcher(sql)
        .replaceAll(Matcher.quoteReplacement(prefix))
        .replace("IDX_QOSBIND_", "IDX_" + indexPrefix + "QOSBIND_")
        .replace("{now}", dialect.now())
        .replace("{definitions}", prefix + definitionTable);
  }

  private void bind(PreparedStatement statement, Object[] parameters) throws SQLException {
    // H2 would keep the timeout for the connection's later users, and limits lock waits anyway.
    if (timed && dialect != Dialect.H2) {
      statement.setQueryTimeout(TIMEOUT_SECONDS);
    }
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
  }
}
