package org.qosbind.camunda.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.qosbind.camunda.testkit.TestDatabase;

/** An H2 database as a script: our tables' definitions, and all rows but the engine's own. */
final class Dump {
  private Dump() {}

  /** The script is for a database in which an engine without the plugin has made its tables. */
  static List<String> of(TestDatabase database) throws SQLException {
    List<String> lines = new ArrayList<>(List.of("SET REFERENTIAL_INTEGRITY FALSE;"));
    String names =
        "select TABLE_NAME from INFORMATION_SCHEMA.TABLES where TABLE_SCHEMA = 'PUBLIC'"
            + " and TABLE_NAME <> 'ACT_GE_SCHEMA_LOG' order by 1";
    try (Connection connection = DriverManager.getConnection(database.url, "sa", "")) {
      for (String table : database.sql(names)) {
        if (table.startsWith("QOSBIND_")) {
          database.sql("script nodata nosettings noversion table " + table).stream()
              .filter(line -> line.contains(table) && !line.startsWith("--"))
              .forEach(line -> lines.add(line.replaceAll("\\s+", " ")));
        }
        String which = table.equals("ACT_GE_PROPERTY") ? " where NAME_ = 'next.dbid'" : "";
        try (var statement = connection.createStatement();
            var rows = statement.executeQuery("select * from " + table + which + " order by 1")) {
          while (rows.next()) {
            lines.add(merge(table, rows));
          }
        }
      }
    }
    lines.add("SET REFERENTIAL_INTEGRITY TRUE;");
    return lines;
  }

  private static String merge(String table, ResultSet row) throws SQLException {
    StringJoiner columns = new StringJoiner(",");
    StringJoiner values = new StringJoiner(",");
    for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
      Object value = row.getObject(i);
      if (value != null) {
        String column = row.getMetaData().getColumnName(i);
        columns.add(column);
        if (column.equals("BYTES_")) {
          values.add("STRINGTOUTF8(" + quote(new String(row.getBytes(i), UTF_8)) + ")");
        } else if (value instanceof Number || value instanceof Boolean) {
          values.add(value.toString());
        } else {
          values.add(quote(row.getString(i)));
        }
      }
    }
    return "MERGE INTO %s(%s) VALUES(%s);".formatted(table, columns, values);
  }

  private static String quote(String text) {
    return "'" + text.replace("'", "''") + "'";
  }
}
