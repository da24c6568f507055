package org.qosbind.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Optional;
import java.util.function.Supplier;

/** Where something is written, and where its errors are collected. */
record Place(String file, String element, String property, Collection<Finding> errors) {

  Place at(String otherProperty) {
    return new Place(file, element, otherProperty, errors);
  }

  Finding finding(String message) {
    return new Finding(file, element, property, message);
  }

  void error(String message) {
    if (errors.size() < Limits.ERRORS) {
      errors.add(finding(message));
    } else if (!full()) {
      errors.add(new Finding(file, "", "", "there are more errors, which are not listed."));
    }
  }

  /** Whether further errors are dropped. */
  boolean full() {
    return errors.size() > Limits.ERRORS;
  }

  /** The value, or nothing after its mistake has been noted. */
  <T> Optional<T> attempt(Supplier<T> reading) {
    try {
      return Optional.of(reading.get());
    } catch (Mistake e) {
      error(requireNonNull(e.getMessage()));
      return Optional.empty();
    }
  }
}
