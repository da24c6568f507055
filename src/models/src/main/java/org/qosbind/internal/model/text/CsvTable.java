package org.qosbind.internal.model.text;

import java.io.IOException;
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
  private static final int LINES_SEARCHED = 1000;
  private static final int CELLS_SEARCHED = InputLimits.COLUMNS + 1;
  private static final int LONGEST_HEADING = 200;

  /** A row that is not empty, and the line of the file on which it ends. */
  public record Line(long number, List<String> cells) {}

  private record Header(int linesAbove, char separator, long headings) {}

  private CsvTable() {}

  /**
   * Hands over the header and the rows below it, until {@code wantsMore} says no. The header is the
   * first line with the most of {@code headings}, so a title may stand above it. Throws {@link
   * Mistake}.
   *
   * @param spells gives the one of the headings that a cell spells
   */
  public static void read(
      byte[] content,
      List<String> headings,
      Function<String, Optional<String>> spells,
      Predicate<Line> wantsMore) {
    String text = Encodings.decode(content).replace("\r\n", "\n").replace('\r', '\n');
    Header header = header(text, headings.size(), spells);
    if (header.headings() < 2) {
      throw new Mistake(
          "there is no header with the columns "
              + String.join(", ", headings)
              + ", separated by commas, semicolons or tabs.");
    }
    int start = 0;
    for (int i = 0; i < header.linesAbove(); i++) {
      start = text.indexOf('\n', start) + 1;
    }
    parse(text.substring(start), header, wantsMore);
  }

  private static Header header(String text, int wanted, Function<String, Optional<String>> spells) {
    Matcher stated = SEPARATOR_LINE.matcher(text);
    String separators = (stated.lookingAt() ? stated.group(1) : "") + SEPARATORS;
    List<String> lines = text.lines().limit(LINES_SEARCHED).toList();
    Header best = new Header(0, ',', 0);
    for (int i = 0; i < lines.size() && best.headings() < wanted; i++) {
      for (int s = 0; s < separators.length(); s++) {
        long found = count(spells, lines.get(i), separators.charAt(s));
        if (found > best.headings()) {
          best = new Header(i, separators.charAt(s), found);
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

  private static void parse(String text, Header header, Predicate<Line> wantsMore) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(header.separator())
            .setIgnoreSurroundingSpaces(true)
            .setIgnoreEmptyLines(false)
            .get();
    long number = header.linesAbove();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord row : parser) {
        number = header.linesAbove() + parser.getCurrentLineNumber();
        List<String> cells = new ArrayList<>(row.size());
        row.forEach(cell -> cells.add(Text.tidy(cell)));
        if (!cells.stream().allMatch(String::isEmpty) && !wantsMore.test(new Line(number, cells))) {
          return;
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new Mistake(
          "a quoted cell on line " + (number + 1) + " does not end with its closing quote.");
    }
  }
}
