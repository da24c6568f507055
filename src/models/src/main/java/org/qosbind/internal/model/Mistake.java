package org.qosbind.internal.model;

/** What is wrong with one value. Whoever knows the {@link Place} turns it into a finding. */
final class Mistake extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  Mistake(String message) {
    super(message);
  }
}
