package org.qosbind.internal.problem;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes numbers for people, the same in every locale. */
public final class Numbers {
  private Numbers() {}

  /** At most 12 significant digits, without exponent or trailing zeros. */
  public static String plain(double value) {
    return rounded(value, 12);
  }

  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal number = BigDecimal.valueOf(value).round(new MathContext(digits));
    return number.stripTrailingZeros().toPlainString();
  }
}
