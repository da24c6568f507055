package org.qosbind.internal.model.annotation;

/** A candidate's capacity as users state it: so many calls in any period of that length. */
public record RateLimit(double calls, long periodMillis) {
  public double perSecond() {
    return calls * 1000 / periodMillis;
  }
}
