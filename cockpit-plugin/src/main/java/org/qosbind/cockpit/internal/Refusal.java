package org.qosbind.cockpit.internal;

import jakarta.ws.rs.core.Response.Status;

/** Ends a request with an error that is fit to show to the user. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  final Status status;
  final String type;

  Refusal(Status status, String type, String message) {
    super(message);
    this.status = status;
    this.type = type;
  }

  static Refusal badInput(String message) {
    return new Refusal(Status.BAD_REQUEST, "BadInput", message);
  }

  static Refusal forbiddenInCalledProcess(String task) {
    return new Refusal(
        Status.FORBIDDEN,
        "Forbidden",
        "The task '%s' belongs to a called process. Changing it needs the permissions READ and UPDATE on that process definition too."
            .formatted(task));
  }

  static Refusal forbidden() {
    return new Refusal(
        Status.FORBIDDEN,
        "Forbidden",
        "Reading needs the permission READ on the process definition; changing also needs UPDATE.");
  }
}
