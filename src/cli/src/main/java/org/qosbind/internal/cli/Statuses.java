package org.qosbind.internal.cli;

import java.util.Locale;
import org.qosbind.Status;

/** How a status shows on the command line. The worst of all decides the exit code. */
final class Statuses {
  private Statuses() {}

  static int exitCode(Status status) {
    return switch (status) {
      case SOLVED -> 0;
      case INFEASIBLE -> 1;
      case INVALID -> 2;
    };
  }

  static String word(Status status) {
    return status.name().toLowerCase(Locale.ROOT);
  }
}
