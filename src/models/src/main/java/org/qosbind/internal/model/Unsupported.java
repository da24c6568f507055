package org.qosbind.internal.model;

import static org.qosbind.internal.model.Text.quote;

/** Reserved names. They are refused, because ignoring them would break a promise in silence. */
final class Unsupported {
  private Unsupported() {}

  static boolean refusedScope(String scope, Place place) {
    boolean reserved = Text.lower(scope).equals("total");
    return refuse(reserved, "the scope " + quote(scope), place);
  }

  private static boolean refuse(boolean reserved, String what, Place place) {
    if (reserved) {
      place.error(what + " is not supported.");
    }
    return reserved;
  }
}
