package org.qosbind.internal.runtime.store.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Creates, upgrades, checks and drops the tables, as the engine's {@code databaseSchemaUpdate}
 * allows.
 *
 * <p>The script {@code <dialect>.<n>.sql} leads from format n - 1 to n. Several nodes may run it at
 * once, so it must bear repeating, and its last statement inserts n into {@code QOSBIND_SCHEMA}.
 */
record Schema(Database database) {
  static final int VERSION = 1;

  private static final String FOLDER = "org/qosbind/db/";
  private static final Set<String> CREATING =
      Set.of("true", "create", "create-drop", "drop-create");
  private static final int ATTEMPTS = 5;

  /** Throws a {@link StoreException} that says what to do if the tables cannot be used. */
  void open() {
    database.autoCommitted(
        sql -> {
          if (mode().equals("drop-create")) {
            run(sql, FOLDER + "drop.sql");
          }
          if (CREATING.contains(mode())) {
            upgrade(sql);
          }
          check(sql);
          return true;
        });
  }

  void close() {
    if (mode().equals("create-drop")) {
      database.autoCommitted(sql -> run(sql, FOLDER + "drop.sql"));
    }
  }

  private String mode() {
    return database.connections().schemaMode();
  }

  /** Of two nodes that run one statement at once, one may fail. It looks again. */
  private void upgrade(Sql sql) {
    for (int attempt = 1; ; attempt++) {
      List<String> scripts = scriptsAfter(version(sql));
      try {
        for (String script : scripts) {
          run(sql, script);
        }
        return;
      } catch (SQLException e) {
        if (attempt == ATTEMPTS) {
          throw new StoreException(
              "Its tables could not be set up (%s). Let the engine's user create tables, or run %s from the plugin's jar."
                  .formatted(StoreException.firstLine(e), String.join(", ", scripts)));
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50L * attempt));
      }
    }
  }

  private void check(Sql sql) {
    int version = version(sql);
    if (version > VERSION) {
      throw new StoreException(
          "Its tables have format %s, and this plugin knows only format %s. Upgrade the plugin on this node."
              .formatted(version, VERSION));
    }
    if (version < VERSION) {
      throw new StoreException(
          "Its tables %s. Run %s from the plugin's jar, or set databaseSchemaUpdate to true."
              .formatted(
                  version == 0
                      ? "are missing or may not be read"
                      : "have the old format " + version,
                  String.join(", ", scriptsAfter(version))));
    }
    try {
      sql.query("select BODY_ from QOSBIND_DOCUMENT where 1 = 0", row -> true);
      sql.query("select LINKED_ from QOSBIND_LINK where 1 = 0", row -> true);
    } catch (SQLException e) {
      throw new StoreException(
          "One of its tables cannot be read (%s). Restore it and grant access, or start afresh with %sdrop.sql and %s from the plugin's jar."
              .formatted(StoreException.firstLine(e), FOLDER, String.join(", ", scriptsAfter(0))));
    }
  }

  /** 0 without tables. Asking the table needs no rules for schemas, prefixes or letter case. */
  private static int version(Sql sql) {
    try {
      return sql.query("select max(VERSION_) from QOSBIND_SCHEMA", row -> row.getInt(1)).get(0);
    } catch (SQLException e) {
      String state = String.valueOf(e.getSQLState());
      // The class "syntax error or access rule violation", and H2's "schema not found".
      if (state.startsWith("42") || state.equals("90079")) {
        return 0;
      }
      throw new StoreException(e);
    }
  }

  private List<String> scriptsAfter(int version) {
    return IntStream.rangeClosed(version + 1, VERSION)
        .mapToObj(next -> FOLDER + database.dialect().file + "." + next + ".sql")
        .toList();
  }

  /** Returns the number of statements. */
  private static int run(Sql sql, String script) throws SQLException {
    String[] statements = read(script).replaceAll("(?m)^--.*$", "").strip().split(";\\s*", 0);
    for (String statement : statements) {
      sql.update(statement);
    }
    return statements.length;
  }

  private static String read(String script) {
    try (InputStream in = Schema.class.getResourceAsStream("/" + script)) {
      return new String(Objects.requireNonNull(in, script).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
