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
    errors.add(finding(message));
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
