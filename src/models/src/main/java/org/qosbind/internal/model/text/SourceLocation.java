package org.qosbind.internal.model.text;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where something is written, and where its errors are collected. */
public record SourceLocation(
    String file, String element, String property, Collection<Finding> errors) {

  public SourceLocation at(String otherProperty) {
    return new SourceLocation(file, element, otherProperty, errors);
  }

  public Finding finding(String message) {
    return new Finding(file, element, property, message);
  }

  /** As a message names it. */
  public String place() {
    return Stream.of(file, element, property)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }

  public void error(String message) {
    if (errors.size() < InputLimits.ERRORS) {
      errors.add(finding(message));
    } else if (!full()) {
      errors.add(new Finding(file, "", "", "there are more errors, which are not listed."));
    }
  }

  /** Whether further errors are dropped. */
  public boolean full() {
    return errors.size() > InputLimits.ERRORS;
  }

  /** The value, or nothing after its mistake has been noted. */
  public <T> Optional<T> attempt(Supplier<T> reading) {
    try {
      return Optional.of(reading.get());
    } catch (Mistake e) {
      error(requireNonNull(e.getMessage()));
      return Optional.empty();
    }
  }
}
