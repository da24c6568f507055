package org.qosbind.internal.model.catalog;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.annotation.Quantities;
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
  private static final Pattern WORD_BREAK = Pattern.compile("[ _.:*-]");

  static CatalogColumn of(String heading) {
    Matcher unit = UNIT.matcher(heading);
    if (!unit.find() || unit.start() == 0) {
      return new CatalogColumn(heading, heading, "");
    }
    String suffix = unit.group(2) == null ? unit.group(3) : unit.group(2);
    String given = unit.group(1) == null ? suffix : unit.group(1);
    return new CatalogColumn(heading, heading.substring(0, unit.start()).strip(), given.strip());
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
    return Text.lower(WORD_BREAK.matcher(words).replaceAll(""));
  }

  /** Gives a cell of this column to the candidate, as the attribute or limit {@code known}. */
  void set(CandidateDraft draft, String known, String cell, SourceLocation row) {
    SourceLocation location = row.at(heading);
    boolean bare = !unit.isEmpty() && Character.isDigit(cell.charAt(cell.length() - 1));
    if (!bare || !draft.takesUnit(known)) {
      draft.set(known, cell, location);
      return;
    }
    if (Quantities.mayBeFraction(known, cell, unit)) {
      location.error(
          quote(cell)
              + " is ambiguous: it looks like a fraction, but the heading says percent."
              + " Write % in the cell, or take it out of the heading.");
    }
    // The unit of a heading such as capacity/s was cut off without its slash.
    boolean rate = known.equals(CandidateDraft.CAPACITY) && heading.endsWith("/" + unit);
    draft.set(known, cell + (rate ? "/" : " ") + unit, location);
  }
}
