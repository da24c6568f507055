package org.qosbind.internal.formula;

import java.util.List;

/**
 * {@code factor * (quantity - origin)}, scaled to a range of about 1 so that tolerances need no
 * units. A program minimises the sum of its losses and keeps each of its limits at or below 0.
 */
public record Term(Quantity quantity, double factor, double origin) {
  /** A limit holds up to this excess. */
  public static final double TOLERANCE = 1e-9;

  public double at(List<Mix> policy) {
    return factor * (quantity.at(policy) - origin);
  }

  public int sign() {
    return factor < 0 ? -1 : 1;
  }

  public Term withOrigin(double changed) {
    return new Term(quantity, factor, changed);
  }

  /** The limit that this policy keeps with no room to spare. */
  public Term tightAt(List<Mix> policy) {
    return withOrigin(quantity.at(policy));
  }
}
