package org.qosbind.camunda.differential;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows of an engine's runtime and history tables, with byte arrays in place of their ids. */
final class Tables {
  private static final List<String> NAMES =
      Stream.of(
              "RU_EXECUTION RU_VARIABLE RU_JOB RU_EVENT_SUBSCR RU_EXT_TASK RU_INCIDENT HI_PROCINST HI_ACTINST HI_VARINST HI_DETAIL HI_INCIDENT HI_JOB_LOG HI_EXT_TASK_LOG HI_OP_LOG"
                  .split(" "))
          .map(name -> "ACT_" + name)
          .toList();
  private static final Set<String> STACK_TRACES =
      Set.of("EXCEPTION_STACK_ID_", "JOB_EXCEPTION_STACK_ID_");
  private static final Set<String> VALUES = Set.of("BYTEARRAY_ID_", "ERROR_DETAILS_ID_");
  private static final String BYTES = "ACT_GE_BYTEARRAY where DEPLOYMENT_ID_ is null";

  static final String DELETE_ALL =
      Stream.concat(NAMES.stream(), Stream.of(BYTES))
          .map(table -> "delete from " + table + ";")
          .collect(Collectors.joining());

  /** By table. A row has no entry for a null. */
  final Map<String, List<Map<String, String>>> rows = new LinkedHashMap<>();

  Tables(Connection connection) throws SQLException {
    Map<String, String> bytes = new HashMap<>();
    try (PreparedStatement query = connection.prepareStatement("select ID_, BYTES_ from " + BYTES);
        ResultSet found = query.executeQuery()) {
      while (found.next()) {
        byte[] content = found.getBytes(2);
        bytes.put(found.getString(1), content == null ? "" : new String(content, ISO_8859_1));
      }
    }
    for (String table : NAMES) {
      try (PreparedStatement query = connection.prepareStatement("select * from " + table);
          ResultSet found = query.executeQuery()) {
        rows.put(table, read(found, bytes));
      }
    }
  }

  private static List<Map<String, String>> read(ResultSet found, Map<String, String> bytes)
      throws SQLException {
    ResultSetMetaData columns = found.getMetaData();
    List<String> names = new ArrayList<>();
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      names.add(columns.getColumnName(i));
    }
    List<Map<String, String>> all = new ArrayList<>();
    while (found.next()) {
      Map<String, String> row = new LinkedHashMap<>();
      for (int i = 0; i < names.size(); i++) {
        String name = names.get(i);
        String value = found.getString(i + 1);
        if (value != null) {
          row.put(
              name,
              VALUES.contains(name) || STACK_TRACES.contains(name)
                  ? bytes.getOrDefault(value, "lost")
                  : value);
        }
      }
      all.add(row);
    }
    return all;
  }

  /** One line for each row, without what is {@link Allowed} to differ. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    rows.forEach(
        (table, all) ->
            all.stream()
                .filter(row -> !Allowed.row(table, row))
                .forEach(row -> lines.add(line(table, row))));
    return lines;
  }

  private static String line(String table, Map<String, String> row) {
    StringBuilder line = new StringBuilder(table);
    row.forEach(
        (column, value) -> {
          if (!Allowed.column(table, row, column)) {
            // The plugin has frames in a stack trace, and notes a job's failed candidates there.
            line.append(' ')
                .append(column)
                .append('=')
                .append(
                    STACK_TRACES.contains(column) ? value.lines().findFirst().orElse("") : value);
          }
        });
    return Allowed.text(line.toString());
  }
}
