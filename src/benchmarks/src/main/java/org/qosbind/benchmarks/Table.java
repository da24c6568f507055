package org.qosbind.benchmarks;

import java.util.Arrays;
import java.util.Locale;

/** A table of results, written as Markdown. */
public final class Table {
  private final StringBuilder text = new StringBuilder();

  public Table(String title, String... headings) {
    text.append("## ").append(title).append("\n\n");
    row((Object[]) headings);
    text.append("|---".repeat(headings.length)).append("|\n");
  }

  public void row(Object... cells) {
    Arrays.stream(cells).forEach(cell -> text.append("| ").append(cell).append(' '));
    text.append("|\n");
  }

  /** A number, or a dash where nothing was measured. */
  public static String number(double value, int decimals) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + decimals + "f", value) : "-";
  }

  public static String percent(double fraction, int decimals) {
    return Double.isFinite(fraction) ? number(100 * fraction, decimals) + "%" : "-";
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
