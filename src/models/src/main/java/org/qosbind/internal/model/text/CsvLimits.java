package org.qosbind.internal.model.text;

/**
 * Refuses a table beyond the {@link InputLimits} in one pass that builds no cells, which is many
 * times quicker than reading it. Only cells with a letter or a digit count, so it never counts too
 * many.
 */
final class CsvLimits {
  private CsvLimits() {}

  /** Throws {@link Mistake}. The header begins at {@code start}. */
  static void check(String text, int start, char separator) {
    int rows = 0;
    for (int i = start; i < text.length(); i++) {
      if (i > start && CsvTable.isComment(text, i)) {
        int end = text.indexOf('\n', i);
        i = end < 0 ? text.length() : end;
        continue;
      }
      int column = 0;
      int width = 0;
      boolean cellStart = true;
      for (; i < text.length() && text.charAt(i) != '\n'; i++) {
        char sign = text.charAt(i);
        if (sign == separator) {
          column++;
        } else if (sign == '"' && cellStart) {
          // A doubled quote ends the cell and starts it again.
          int end = text.indexOf('"', i + 1);
          end = end < 0 ? text.length() : end;
          while (++i < end) {
            width = Character.isLetterOrDigit(text.charAt(i)) ? column + 1 : width;
          }
          continue;
        } else if (Character.isLetterOrDigit(sign)) {
          width = column + 1;
        }
        cellStart = sign == separator || (cellStart && sign == ' ');
      }
      if (rows == 0 && width > InputLimits.COLUMNS) {
        throw new Mistake(InputLimits.TOO_MANY_COLUMNS);
      }
      // The first row is the header.
      if (width > 0 && rows++ > InputLimits.CANDIDATES) {
        throw new Mistake(InputLimits.TOO_MANY_ROWS);
      }
    }
  }
}
