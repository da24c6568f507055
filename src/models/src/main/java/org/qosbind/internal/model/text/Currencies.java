package org.qosbind.internal.model.text;

import java.util.Currency;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes the currency off an amount of money. Thread-safe. */
public final class Currencies {
  private static final Pattern AMOUNT =
      Pattern.compile(
          "(?i)([+−-]?)([\\p{L}\\p{Sc}]*+) ?([+−-]?[\\d.,](?:[\\d.,'’]| (?=\\d))*+(?:e[+-]?\\d++)?)"
              + "(?:(?<=[.,])[-–]++)? ?((?!per )[\\p{L}\\p{Sc}]++)?"
              + "( ?(?:/|per ) ?(?:call|req|request))?");

  /** The code of each currency by its spellings in lower case. Cents are left out: they scale. */
  private static final Map<String, String> CODES = codes();

  /**
   * A number and what it counts.
   *
   * @param unit such as {@code EUR}; "" where none is written
   */
  public record Amount(String number, String unit) {}

  private Currencies() {}

  /** The parts of a tidy text such as {@code $0.02}. Any other text is all number. */
  public static Amount split(String text) {
    if (Numerals.isSimple(text)) {
      return new Amount(text, "");
    }
    Matcher parts = AMOUNT.matcher(text);
    if (!parts.matches() || (!parts.group(2).isEmpty() && parts.group(4) != null)) {
      return new Amount(text, "");
    }
    String written = parts.group(4) == null ? parts.group(2) : parts.group(4);
    return (written.isEmpty() ? Optional.of("") : code(written))
        .map(code -> new Amount(parts.group(1) + parts.group(3), code))
        .orElse(new Amount(text, ""));
  }

  private static Optional<String> code(String written) {
    boolean sign = written.matches("(?i)[a-z]{0,2}[\\p{Sc}&&[^¢]]");
    return Optional.ofNullable(CODES.getOrDefault(Text.lower(written), sign ? written : null));
  }

  private static Map<String, String> codes() {
    Map<String, String> codes = new HashMap<>();
    for (Currency currency : Currency.getAvailableCurrencies()) {
      codes.put(Text.lower(currency.getCurrencyCode()), currency.getCurrencyCode());
    }
    Map.of(
            "EUR", "€ euro euros",
            "USD", "$ us$ dollar dollars",
            "GBP", "£",
            "JPY", "¥ ￥ yen",
            "INR", "₹ rs",
            "BRL", "r$",
            "PLN", "zł",
            "CZK", "kč",
            "CHF", "fr sfr",
            "kr", "kr")
        .forEach(
            (code, spellings) -> {
              for (String spelling : spellings.split(" ", -1)) {
                codes.put(spelling, code);
              }
            });
    return Map.copyOf(codes);
  }
}
