package org.qosbind.internal.model.text;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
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
    String text = text(content);
    Header header = header(text, headings, spells);
    int start = skip(text, 0, header.linesAbove());
    CsvLimits.check(text, start, header.separator());
    parse(text, start, header, wantsMore);
    return header.separator();
  }

  /**
   * How many rows have each text under the {@code heading}, without reading their other cells. Rows
   * that start like a comment are left out. Throws the {@link Mistake} that {@link #read} would
   * throw before its first row.
   *
   * @param key what the tidy cells that count as one have in common
   */
  public static Map<String, Integer> tally(
      byte[] content,
      List<String> headings,
      Function<String, Optional<String>> spells,
      String heading,
      UnaryOperator<String> key) {
    String text = text(content);
    Header header = header(text, headings, spells);
    int start = skip(text, 0, header.linesAbove());
    String line = text.substring(start, skip(text, start, 1));
    List<String> names =
        cells(line, header.separator()).stream()
            .map(cell -> spells.apply(cell).orElse(""))
            .toList();
    // With two such columns, or a quoted separator, only reading the header tells the column.
    boolean plain =
        Collections.frequency(names, heading) == 1 && !quotesSeparator(line, header.separator());
    int column = plain ? names.indexOf(heading) : -1;
    Map<String, Integer> rows = new HashMap<>();
    CsvLimits.check(
        text,
        start,
        header.separator(),
        column,
        cell -> rows.merge(key.apply(unquoted(cell)), 1, Integer::sum));
    return rows;
  }

  private static boolean quotesSeparator(String line, char separator) {
    boolean quoted = false;
    for (int i = line.indexOf('"'); i >= 0 && i < line.length(); i++) {
      quoted ^= line.charAt(i) == '"';
      if (quoted && line.charAt(i) == separator) {
        return true;
      }
    }
    return false;
  }

  private static String unquoted(String written) {
    String cell = Text.tidy(written);
    return cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
        ? Text.tidy(cell.substring(1, cell.length() - 1).replace("\"\"", "\""))
        : cell;
  }

  private static String text(byte[] content) {
    String text = Encodings.decode(content, FileKind.CATALOG);
    return text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
  }

  private static Header header(
      String text, List<String> headings, Function<String, Optional<String>> spells) {
    Header header = likeliestHeader(text, headings.size(), spells);
    if (header.headings() < 2) {
      Matcher markup = MARKUP.matcher(text);
      if (markup.lookingAt()) {
        throw FileKind.CATALOG.refusal(markup.group(1) == null ? "JSON" : "XML or HTML");
      }
      throw new Mistake(
          "there is no header with the columns "
              + String.join(", ", headings)
              + ", separated by commas, semicolons or tabs."
              + (skip(text, 0, LINES_SEARCHED) < text.length()
                  ? " At most " + (LINES_SEARCHED - 1) + " lines may stand above it."
                  : ""));
    }
    return header;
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

  private static Header likeliestHeader(
      String text, int wanted, Function<String, Optional<String>> spells) {
    Matcher stated = SEPARATOR_LINE.matcher(text);
    String separators = (stated.lookingAt() ? stated.group(1) : "") + SEPARATORS;
    int start = 0;
    Header best = new Header(0, ',', 0, false);
    for (int i = 0; i < LINES_SEARCHED && (best.headings() < wanted || best.comment()); i++) {
      int end = skip(text, start, 1);
      String line = text.substring(start, end);
      start = end;
      boolean comment = isComment(line);
      for (int s = 0; s < separators.length(); s++) {
        long found = count(spells, line, separators.charAt(s));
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
    return cells(line, separator).stream()
        .flatMap(cell -> spells.apply(cell).stream())
        .distinct()
        .count();
  }

  /** The first cells of a line that may be the header. One that is too long for a heading is "". */
  private static List<String> cells(String line, char separator) {
    List<String> cells = new ArrayList<>();
    int length = line.endsWith("\n") ? line.length() - 1 : line.length();
    for (int from = 0; from < length && cells.size() < CELLS_SEARCHED; ) {
      int to = line.indexOf(separator, from);
      to = to < 0 ? length : to;
      cells.add(
          to - from > LONGEST_HEADING ? "" : Text.tidy(line.substring(from, to).replace("\"", "")));
      from = to + 1;
    }
    return cells;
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
