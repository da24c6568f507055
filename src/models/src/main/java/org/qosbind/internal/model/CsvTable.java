package org.qosbind.internal.model;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Turns the bytes of a CSV file into tidy cells, as editors and spreadsheets save them. */
final class CsvTable {
  private static final Pattern HEADING_BREAK = Pattern.compile("[,;\t|\"]");

  /** A row that is not empty, and the line of the file on which it ends. */
  record Line(long number, List<String> cells) {}

  private CsvTable() {}

  /**
   * The header and the rows below it. The header is the first line with two of {@code headings}, so
   * a title may stand above it. Throws {@link Mistake}.
   */
  static List<Line> read(byte[] content, List<String> headings) {
    List<String> lines = decode(content).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (HEADING_BREAK
              .splitAsStream(line)
              .map(cell -> Text.lower(Text.tidy(cell)))
              .filter(headings::contains)
              .count()
          >= 2) {
        return parse(String.join("\n", lines.subList(i, lines.size())), separator(line), i);
      }
    }
    throw new Mistake("there is no header with the columns " + String.join(", ", headings) + ".");
  }

  private static char separator(String header) {
    return Stream.of(',', ';', '\t', '|')
        .max(Comparator.comparingLong(sign -> header.chars().filter(c -> c == sign).count()))
        .orElseThrow();
  }

  private static List<Line> parse(String text, char separator, int linesAbove) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .setIgnoreEmptyLines(false)
            .get();
    List<Line> lines = new ArrayList<>();
    long number = linesAbove;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord row : parser) {
        number = linesAbove + parser.getCurrentLineNumber();
        List<String> cells = row.stream().map(Text::tidy).toList();
        if (!cells.stream().allMatch(String::isEmpty)) {
          lines.add(new Line(number, cells));
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new Mistake(
          "a quoted cell on line " + (number + 1) + " does not end with its closing quote.");
    }
    return lines;
  }

  private static String decode(byte[] content) {
    Charset charset = charset(content);
    CharBuffer text = CharBuffer.allocate(content.length);
    CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(content), text, true);
    String decoded = text.flip().toString();
    if (result.isError()) {
      // Code pages cannot be told apart, and a guess could change an endpoint.
      long line = (decoded + " ").lines().count();
      throw new Mistake(
          "line " + line + " is not " + charset + " text. Save the file as CSV in UTF-8.");
    }
    return decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded;
  }

  /** UTF-16 shows in its byte-order mark, or in the zero half of a first Latin letter. */
  private static Charset charset(byte[] content) {
    if (content.length < 2) {
      return StandardCharsets.UTF_8;
    }
    int first = Short.toUnsignedInt(ByteBuffer.wrap(content).getShort());
    if (first == 0xFEFF || content[0] == 0) {
      return StandardCharsets.UTF_16BE;
    }
    return first == 0xFFFE || content[1] == 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
  }
}
