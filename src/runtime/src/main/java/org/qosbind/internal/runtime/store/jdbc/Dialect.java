package org.qosbind.internal.runtime.store.jdbc;

import java.util.Optional;

/** What differs between the supported databases, apart from their DDL. */
enum Dialect {
  H2("h2"),
  POSTGRES("postgres"),
  MYSQL("mysql");

  /** How the names of its DDL files begin. */
  final String file;

  Dialect(String file) {
    this.file = file;
  }

  /** By the engine's {@code databaseType}. */
  static Optional<Dialect> of(String databaseType) {
    return switch (databaseType) {
      case "h2" -> Optional.of(H2);
      case "postgres" -> Optional.of(POSTGRES);
      case "mysql", "mariadb" -> Optional.of(MYSQL);
      default -> Optional.empty();
    };
  }

  /** SQL for the database's clock in epoch milliseconds. No node's clock is ever stored. */
  String now() {
    return this == MYSQL
        ? "(timestampdiff(microsecond, '1970-01-01', utc_timestamp(3)) div 1000)"
        : "cast(extract(epoch from current_timestamp) * 1000 as bigint)";
  }
}
