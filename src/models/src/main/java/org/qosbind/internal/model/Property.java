package org.qosbind.internal.model;

/**
 * An annotation as users wrote it, before its name and place are checked.
 *
 * @param place where it is written; its property is the annotation's name
 */
record Property(String value, Place place) {

  /** What two properties have in common if they state the same thing. */
  static String identity(String written) {
    String name = Key.spelt(written);
    return name.startsWith(Key.WEIGHT.stem()) ? Text.lower(name) : name;
  }

  String identity() {
    return identity(place.property());
  }
}
