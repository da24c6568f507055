package org.qosbind.internal.model.text;

import java.util.function.Consumer;

/**
 * Refuses a table beyond the {@link InputLimits} in one pass that builds at most one cell of a row,
 * which is many times quicker than reading it. Comments and cells without a visible sign do not
 * count, so it never counts too many.
 */
final class CsvLimits {
  private CsvLimits() {}

  /** Throws {@link Mistake}. The header begins at {@code start}. */
  static void check(String text, int start, char separator) {
    check(text, start, separator, -1, cell -> {});
  }

  /** The same, and hands over each row's cell in the column {@code wanted}, as it is written. */
  static void check(String text, int start, char separator, int wanted, Consumer<String> cells) {
    int rows = 0;
    for (int i = start; i < text.length(); i++) {
      if (i > start && CsvTable.isComment(text, i)) {
        int end = text.indexOf('\n', i);
        i = end < 0 ? text.length() : end;
        continue;
      }
      int column = 0;
      int from = i;
      int to = i;
      boolean filled = false;
      boolean cellStart = true;
      for (; i < text.length() && text.charAt(i) != '\n'; i++) {
        char sign = text.charAt(i);
        boolean visible = false;
        if (sign == separator) {
          if (++column == wanted) {
            from = i + 1;
          }
          cellStart = true;
        } else if (sign == '"' && cellStart) {
          // A doubled quote ends the cell and starts it again.
          int end = text.indexOf('"', i + 1);
          end = end < 0 ? text.length() : end;
          while (++i < end) {
            visible = visible || isVisible(text.charAt(i));
          }
        } else {
          visible = isVisible(sign);
          cellStart &= sign == ' ';
        }
        if (column == wanted) {
          to = Math.min(i + 1, text.length());
        }
        if (visible && column >= InputLimits.COLUMNS) {
          String place = rows == 0 ? "" : "on line " + line(text, i) + ", ";
          throw new Mistake(place + InputLimits.TOO_MANY_COLUMNS);
        }
        filled |= visible;
      }
      // The first row is the header.
      if (filled && rows++ > InputLimits.CANDIDATES) {
        throw new Mistake(InputLimits.TOO_MANY_ROWS);
      }
      if (filled && rows > 1 && from < to) {
        cells.accept(text.substring(from, to));
      }
    }
  }

  private static boolean isVisible(char sign) {
    return sign <= '~'
        ? sign > ' '
        : !Character.isSpaceChar(sign) && Character.getType(sign) != Character.FORMAT;
  }

  private static long line(String text, int position) {
    return 1 + text.chars().limit(position).filter(sign -> sign == '\n').count();
  }
}
