package org.qosbind.internal.runtime.store.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Function;

/** What the store needs to know of an engine's database. */
public interface Connections {
  /** A connection outside any transaction, which the caller closes. */
  Connection open() throws SQLException;

  /** Works on the connection of the caller's transaction, or else in a new transaction. */
  <T> T inTransaction(Function<Connection, T> work);

  /** Such as {@code h2} or {@code postgres}. */
  String databaseType();

  /** Goes before the name of every table; may be empty. */
  String tablePrefix();

  /** Whether tables may be created or dropped; see {@link Schema}. */
  String schemaMode();

  /** The engine's table that has each deployed definition's id in the column {@code ID_}. */
  String definitionTable();
}
