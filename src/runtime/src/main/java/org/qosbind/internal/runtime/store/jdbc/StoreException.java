package org.qosbind.internal.runtime.store.jdbc;

import java.sql.SQLException;

/** The tables cannot be used. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  StoreException(String message) {
    super(message);
  }

  StoreException(SQLException cause) {
    super(firstLine(cause), cause);
  }

  /** Drivers append the statement and its position on further lines. */
  static String firstLine(SQLException e) {
    return String.valueOf(e.getMessage()).lines().findFirst().orElse("");
  }
}
