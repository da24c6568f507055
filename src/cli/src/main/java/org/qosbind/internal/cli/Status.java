package org.qosbind.internal.cli;

import java.util.Locale;

/** How an entry came out. The worst of all decides the exit code. */
enum Status {
  SOLVED(0),
  INFEASIBLE(1),
  INVALID(2);

  private final int exitCode;

  Status(int exitCode) {
    this.exitCode = exitCode;
  }

  int exitCode() {
    return exitCode;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
