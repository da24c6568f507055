package org.qosbind.internal.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.qosbind.internal.model.text.Text;

/** Text in aligned columns. Cells are escaped, so users' text cannot steer the terminal. */
final class Table {
  private static final int WIDEST = 400;

  private final List<List<String>> rows = new ArrayList<>();
  private final boolean[] right;
  private final int[] widths;

  Table(String... headings) {
    right = new boolean[headings.length];
    widths = new int[headings.length];
    add(headings);
  }

  Table alignRight(int... columns) {
    for (int column : columns) {
      right[column] = true;
    }
    return this;
  }

  void add(String... cells) {
    List<String> row = Stream.of(cells).map(cell -> Text.line(cell, WIDEST)).toList();
    Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length()));
    rows.add(row);
  }

  /** The table as HTML, or nothing where there are only headings. */
  String html() {
    if (rows.size() == 1) {
      return "";
    }
    StringBuilder html = new StringBuilder("<div class=\"scroll\"><table>");
    for (int r = 0; r < rows.size(); r++) {
      html.append("<tr>");
      for (int i = 0; i < widths.length; i++) {
        String tag = r == 0 ? "th" : "td";
        html.append(Markup.text(tag, rows.get(r).get(i), "class", right[i] ? "number" : "name"));
      }
      html.append("</tr>\n");
    }
    return html.append("</table></div>\n").toString();
  }

  /** Prints an empty line and the table, or nothing where there are only headings. */
  void print(PrintWriter out) {
    if (rows.size() == 1) {
      return;
    }
    out.println();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String gap = " ".repeat(widths[i] - row.get(i).length());
        line.append("  ").append(right[i] ? gap + row.get(i) : row.get(i) + gap);
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
