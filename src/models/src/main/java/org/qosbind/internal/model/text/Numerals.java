package org.qosbind.internal.model.text;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells decimal marks from the marks that group thousands. */
public final class Numerals {
  private static final Pattern UNGROUPED = Pattern.compile("\\d++[.,]?\\d*+|[.,]\\d++");
  private static final Pattern GROUPED =
      Pattern.compile("([1-9]\\d{0,2}([.,' ])\\d{3}(?:\\2\\d{3})*+)(?:(?!\\2)[.,](\\d++))?");
  private static final Pattern ONE_GROUP = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern LEADING = Pattern.compile("[+-]?([\\d.,]++)[^\\d.,]*+");

  private Numerals() {}

  /** Whether the text is digits with at most one point between them, as most values are. */
  public static boolean isSimple(String text) {
    int point = text.indexOf('.');
    for (int i = 0; i < text.length(); i++) {
      if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
        return false;
      }
    }
    return point != 0 && point != text.length() - 1;
  }

  /** The digits with a decimal point and no grouping. A single point or comma is decimal. */
  public static Optional<String> plain(String digits) {
    if (UNGROUPED.matcher(digits).matches()) {
      return Optional.of(digits.replace(',', '.'));
    }
    Matcher parts = GROUPED.matcher(digits);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String decimals = parts.group(3) == null ? "" : "." + parts.group(3);
    return Optional.of(parts.group(1).replace(parts.group(2), "") + decimals);
  }

  /** Whether the only mark in a quantity is {@code mark}, and may as well group thousands. */
  public static boolean mayGroup(String quantity, char mark) {
    // Most values have too few signs after the mark, which is quicker to see.
    return quantity.length() - quantity.indexOf(mark) > 3
        && digitsWith(quantity, mark).filter(ONE_GROUP.asMatchPredicate()).isPresent();
  }

  /** Whether a quantity has a comma that can only be decimal. */
  public static boolean hasDecimalComma(String quantity) {
    return digitsWith(quantity, ',').filter(UNGROUPED.asMatchPredicate()).isPresent()
        && !mayGroup(quantity, ',');
  }

  /** Whether a quantity has a point that can only be decimal. */
  public static boolean hasDecimalPoint(String quantity) {
    return digitsWith(quantity, '.')
            .filter(digits -> isSimple(digits) || UNGROUPED.matcher(digits).matches())
            .isPresent()
        && !mayGroup(quantity, '.');
  }

  /** The warning for a quantity whose point {@link #mayGroup}. */
  public static String readAsDecimal(String quantity) {
    String digits = digitsWith(quantity, '.').orElseThrow();
    String decimal = new BigDecimal(digits).stripTrailingZeros().toPlainString();
    return "%s is read as %s. If the point marks thousands, write %s."
        .formatted(Text.quote(quantity), decimal, digits.replace(".", ""));
  }

  /** The cause and the fix for a quantity of which {@link #mayGroup} holds. */
  public static String ambiguity(String quantity, char mark) {
    int at = quantity.indexOf(mark);
    String whole = quantity.substring(0, at);
    String rest = quantity.substring(at + 1);
    String decimal = whole + "." + rest.substring(0, 3) + "0" + rest.substring(3);
    return "is ambiguous: the %s may mark thousands or decimals. Write %s or %s."
        .formatted(mark == ',' ? "comma" : "point", whole + rest, decimal);
  }

  private static Optional<String> digitsWith(String quantity, char mark) {
    if (quantity.indexOf(mark) < 0) {
      return Optional.empty();
    }
    if (isSimple(quantity)) {
      return Optional.of(quantity);
    }
    Matcher leading = LEADING.matcher(quantity);
    return leading.matches() ? Optional.of(leading.group(1)) : Optional.empty();
  }
}
