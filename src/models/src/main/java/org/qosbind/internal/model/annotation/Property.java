package org.qosbind.internal.model.annotation;

import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Text;

/**
 * An annotation as users wrote it, before its name and element are checked.
 *
 * @param location where it is written; its property is the annotation's name
 */
public record Property(String value, SourceLocation location) {

  /** What two properties have in common if they state the same thing. */
  static String identity(String written) {
    String name = Key.spelt(written);
    return name.startsWith(Key.WEIGHT.stem()) ? Text.lower(name) : name;
  }

  public String identity() {
    return identity(location.property());
  }
}
