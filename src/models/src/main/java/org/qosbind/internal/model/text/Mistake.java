package org.qosbind.internal.model.text;

/**
 * What is wrong with one value. The caller that knows the {@link SourceLocation} turns it into a
 * finding.
 */
public final class Mistake extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public Mistake(String message) {
    super(message);
  }
}
