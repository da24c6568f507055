package org.qosbind.internal.model.catalog;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.annotation.Quantities;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Text;

/**
 * A column of a catalog.
 *
 * @param heading as users wrote it
 * @param name the heading without its unit
 * @param unit that of the cells which have none; "" where the heading gives none
 */
record CatalogColumn(String heading, String name, String unit) {
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)(?:(?<=\\S) ?[(\\[](?:in )?([^()\\[\\]]*+)[)\\]]"
              + "|(?:[ _]in[ _]|[ _/]|(?=%))(%|ms|s|sec|seconds|percent|eur|usd|[€$])"
              + "|(?<=capacity) ?((?:/|per )(?:min|minute|h|hour|d|day|second)))$");
  private static final String WORD_BREAKS = " _.:*-";

  /** Values are means anyway, and "1/s" is "/s". */
  private static final Pattern FILLER =
      Pattern.compile("(?i)[, ]*\\b(?:mean|average|avg)\\b[., ]*(?:in )?|^1(?=/)");

  private static final Pattern PERCENTILE =
      Pattern.compile("(?i)\\bp ?\\d|\\dth|percentile|median|max");

  static CatalogColumn of(String heading) {
    Matcher unit = UNIT.matcher(heading);
    if (!unit.find() || unit.start() == 0) {
      return new CatalogColumn(heading, heading, "");
    }
    String suffix = unit.group(2) == null ? unit.group(3) : unit.group(2);
    String given = unit.group(1) == null ? suffix : unit.group(1);
    return new CatalogColumn(
        heading,
        heading.substring(0, unit.start()).strip(),
        FILLER.matcher(given).replaceAll("").strip());
  }

  /** The known name that the heading spells, whatever its case and word breaks. */
  Optional<String> match(List<String> known) {
    return known.stream()
        .filter(heading::equalsIgnoreCase)
        .findFirst()
        .or(() -> spelling(heading, known))
        .or(() -> spelling(name, known));
  }

  private static Optional<String> spelling(String words, List<String> known) {
    String joined = joined(words);
    return known.stream().filter(other -> joined(other).equals(joined)).findFirst();
  }

  static String joined(String words) {
    StringBuilder joined = new StringBuilder(words.length());
    for (int i = 0; i < words.length(); i++) {
      if (WORD_BREAKS.indexOf(words.charAt(i)) < 0) {
        joined.append(words.charAt(i));
      }
    }
    return Text.lower(joined.toString());
  }

  /**
   * Gives a cell of this column to the candidate, as the attribute or limit {@code known}.
   *
   * @return false if the heading is at fault, which is the same error for every row
   */
  boolean set(CandidateDraft draft, String known, String cell, SourceLocation row) {
    Optional<String> text = withUnit(draft, known, cell, row);
    text.ifPresentOrElse(
        value -> draft.set(known, value, row.at(heading)), () -> draft.skip(known));
    return text.isPresent();
  }

  /** As {@link #set}, for a column that is named by a synonym. Its mistakes are only warnings. */
  void infer(CandidateDraft draft, String cell, SourceLocation row, Collection<Finding> warnings) {
    List<Finding> mistakes = new ArrayList<>();
    SourceLocation lenient = new SourceLocation(row.file(), row.element(), "", mistakes);
    Optional<String> text = withUnit(draft, name, cell, draft.takesUnit(name) ? lenient : row);
    if (mistakes.isEmpty()) {
      text.ifPresent(value -> draft.infer(name, value, row.at(heading)));
    }
    for (Finding mistake : mistakes) {
      String message = "this is not used: " + mistake.message();
      new Finding(mistake.file(), mistake.element(), heading, message).addTo(warnings);
    }
  }

  /** The cell with the heading's unit, if it needs one. Empty after an error about the heading. */
  private Optional<String> withUnit(
      CandidateDraft draft, String known, String cell, SourceLocation row) {
    if (unit.isEmpty()) {
      return Optional.of(cell);
    }
    SourceLocation top = new SourceLocation(row.file(), "", heading, row.errors());
    if (!draft.takesUnit(known)) {
      draft.label(known, unit, top);
      return Optional.of(cell);
    }
    if (!Character.isDigit(cell.charAt(cell.length() - 1)) || cell.contains(":")) {
      return Optional.of(cell);
    }
    // The unit of a heading such as capacity/s was cut off without its slash.
    boolean rate = known.equals(CandidateDraft.CAPACITY) && heading.endsWith("/" + unit);
    String suffix = (rate ? "/" : "") + unit;
    Optional<String> mistake = draft.unitMistake(known, suffix);
    if (mistake.isPresent()) {
      String fix =
          PERCENTILE.matcher(unit).find()
              ? " Plans need each candidate's mean. To use these values as that, take it out of the heading."
              : " Put a unit such as (ms), (%) or (/s) in the heading, or one in each cell.";
      top.error(mistake.get() + fix);
      return Optional.empty();
    }
    if (Quantities.mayBeFraction(known, cell, unit)) {
      row.at(heading)
          .error(
              quote(cell)
                  + " is ambiguous: it looks like a fraction, but the heading says percent."
                  + " Write % in the cell, or take it out of the heading.");
    }
    return Optional.of(cell + (rate ? "" : " ") + suffix);
  }
}
