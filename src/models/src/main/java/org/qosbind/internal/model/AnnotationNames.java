package org.qosbind.internal.model;

import java.util.Optional;

/** Lets another parser agree with {@link ModelReader} on which properties are annotations. */
public final class AnnotationNames {
  private AnnotationNames() {}

  /** The name that the reader sees on a property element; empty if it would ignore the element. */
  public static Optional<String> of(String namespace, String name) {
    return Optional.of(Text.tidy(name))
        .filter(tidy -> Annotated.EXTENSIONS.contains(namespace) && Key.claims(tidy))
        .map(Key::spelt);
  }

  /** The value that the reader sees, with its spaces tidied. */
  public static String value(String value) {
    return Text.tidy(value);
  }
}
