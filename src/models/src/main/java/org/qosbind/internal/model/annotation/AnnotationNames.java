package org.qosbind.internal.model.annotation;

import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.text.Text;

/** Lets another parser agree with {@code ModelReader} on which properties are annotations. */
public final class AnnotationNames {
  private AnnotationNames() {}

  /** The name that the reader sees on a property element; empty if it would ignore the element. */
  public static Optional<String> of(String namespace, String name) {
    return Optional.of(Text.tidy(name))
        .filter(tidy -> Annotated.EXTENSIONS.contains(namespace) && Key.claims(tidy))
        .map(Key::spelt);
  }

  /**
   * Whether a property stands for a field of an element template that was left empty. The Modeler
   * writes a property for every field, so such a one counts as absent.
   *
   * @param owner gives the annotated element's attributes by namespace and name
   */
  public static boolean isUnfilled(
      @Nullable String value, BiFunction<String, String, @Nullable String> owner) {
    return Text.tidy(value).isEmpty()
        && Annotated.EXTENSIONS.stream()
            .anyMatch(namespace -> owner.apply(namespace, "modelerTemplate") != null);
  }

  /** The value that the reader sees, with its spaces tidied. */
  public static String value(String value) {
    return Text.tidy(value);
  }
}
