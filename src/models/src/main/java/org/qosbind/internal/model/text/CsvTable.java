package org.qosbind.internal.model.text;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Turns the bytes of a CSV file into tidy cells, as editors and spreadsheets save them. */
public final class CsvTable {
  private static final String SEPARATORS = ",;\t|";
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i) *\"?sep *=([^\"\\r\\n])");
  private static final Pattern COMMENT = Pattern.compile("[ \\t]*+(?:#|//)");

  /** The first cell of a comment that cannot be an id such as #1, and was not quoted over lines. */
  private static final Pattern PROSE = Pattern.compile("(?:#|//)[#/]*+(?:\\S*+ .*)?");

  private static final Pattern MARKUP = Pattern.compile("\\s*+(?:(<)|[{\\[])");
  private static final int LINES_SEARCHED = 1000;
  private static final int CELLS_SEARCHED = InputLimits.COLUMNS + 1;
  private static final int LONGEST_HEADING = 200;

  /** A row that is not empty, and the line of the file on which it ends. */
  public record Line(long number, List<String> cells) {}

  private record Header(int linesAbove, char separator, long headings, boolean comment) {}

  private CsvTable() {}

  /**
   * Hands over the header and the rows below it, until {@code wantsMore} says no. The header is the
   * first line with the most of {@code headings}, so a title may stand above it. Throws {@link
   * Mistake}.
   *
   * @param spells gives the one of the headings that a cell spells
   * @return the separator
   */
  public static char read(
      byte[] content,
      List<String> headings,
      Function<String, Optional<String>> spells,
      Predicate<Line> wantsMore) {
    String text =
        Encodings.decode(content, FileKind.CATALOG).replace("\r\n", "\n").replace('\r', '\n');
    Header header = header(text, headings.size(), spells);
    if (header.headings() < 2) {
      Matcher markup = MARKUP.matcher(text);
      if (markup.lookingAt()) {
        throw FileKind.CATALOG.refusal(markup.group(1) == null ? "JSON" : "XML or HTML");
      }
      throw new Mistake(
          "there is no header with the columns "
              + String.join(", ", headings)
              + ", separated by commas, semicolons or tabs.");
    }
    int start = skip(text, 0, header.linesAbove());
    CsvLimits.check(text, start, header.separator());
    parse(text, start, header, wantsMore);
    return header.separator();
  }

  /** Whether a line, or its first cell, starts like a comment. */
  public static boolean isComment(String text) {
    return isComment(text, 0);
  }

  static boolean isComment(String text, int start) {
    return start < text.length()
        && !Character.isLetterOrDigit(text.charAt(start))
        && COMMENT.matcher(text).region(start, text.length()).lookingAt();
  }

  /** Where the text goes on after so many lines from {@code start}. */
  private static int skip(String text, int start, long lines) {
    int position = start;
    for (long i = 0; i < lines; i++) {
      int end = text.indexOf('\n', position);
      position = end < 0 ? text.length() : end + 1;
    }
    return position;
  }

  private static Header header(String text, int wanted, Function<String, Optional<String>> spells) {
    Matcher stated = SEPARATOR_LINE.matcher(text);
    String separators = (stated.lookingAt() ? stated.group(1) : "") + SEPARATORS;
    List<String> lines = text.lines().limit(LINES_SEARCHED).toList();
    Header best = new Header(0, ',', 0, false);
    for (int i = 0; i < lines.size() && (best.headings() < wanted || best.comment()); i++) {
      boolean comment = isComment(lines.get(i));
      for (int s = 0; s < separators.length(); s++) {
        long found = count(spells, lines.get(i), separators.charAt(s));
        // A comment may well list the columns.
        if (found > best.headings() || (found == best.headings() && best.comment() && !comment)) {
          best = new Header(i, separators.charAt(s), found, comment);
        }
      }
    }
    return best;
  }

  private static long count(
      Function<String, Optional<String>> spells, String line, char separator) {
    return Pattern.compile(String.valueOf(separator), Pattern.LITERAL)
        .splitAsStream(line)
        .limit(CELLS_SEARCHED)
        .filter(cell -> cell.length() <= LONGEST_HEADING)
        .flatMap(cell -> spells.apply(Text.tidy(cell.replace("\"", ""))).stream())
        .distinct()
        .count();
  }

  private static void parse(String text, int first, Header header, Predicate<Line> wantsMore) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(header.separator())
            .setIgnoreSurroundingSpaces(true)
            .setIgnoreEmptyLines(false)
            .get();
    long above = header.linesAbove();
    for (int start = first; start < text.length(); ) {
      long read = 0;
      try (CSVParser parser = CSVParser.parse(from(text, start), format)) {
        for (CSVRecord row : parser) {
          long end = parser.getCurrentLineNumber();
          if (end > read + 1 && PROSE.matcher(row.get(0)).matches()) {
            break;
          }
          read = end;
          List<String> cells = new ArrayList<>(row.size());
          row.forEach(cell -> cells.add(Text.tidy(cell)));
          if (!cells.stream().allMatch(String::isEmpty)
              && !wantsMore.test(new Line(above + read, cells))) {
            return;
          }
        }
      } catch (IOException | UncheckedIOException e) {
        if (!isComment(text, skip(text, start, read))) {
          throw new Mistake(
              "a quoted cell on line "
                  + (above + read + 1)
                  + " does not end with its closing quote.");
        }
      }
      // The quotes in a comment need not pair up, so reading starts again below it.
      start = skip(text, start, read + 1);
      above += read + 1;
    }
  }

  private static Reader from(String text, int start) throws IOException {
    Reader reader = new StringReader(text);
    reader.skip(start);
    return reader;
  }
}
