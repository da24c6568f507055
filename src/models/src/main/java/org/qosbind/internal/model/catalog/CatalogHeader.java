package org.qosbind.internal.model.catalog;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.qosbind.internal.model.annotation.Attributes;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.model.text.Text;

/**
 * The columns of a catalog, up to the last one with a heading.
 *
 * @param names for each column its built-in name, or else its heading
 */
record CatalogHeader(List<CatalogColumn> columns, List<String> names) {
  static final String SERVICE = "service";
  static final String CANDIDATE = "candidate";
  static final String ENDPOINT = "endpoint";
  static final List<String> REQUIRED = List.of(SERVICE, CANDIDATE, ENDPOINT);
  static final List<String> VALUES = Attributes.BUILT_IN.namesAnd(CandidateDraft.LIMITS);
  static final CatalogHeader NONE = new CatalogHeader(List.of(), List.of());

  private static final List<String> KNOWN =
      Stream.concat(REQUIRED.stream(), VALUES.stream()).toList();

  /** Shorter names are not checked for misspellings: a column "host" is no slip for "cost". */
  private static final int SHORTEST_MISSPELT = 7;

  static CatalogHeader read(List<String> cells, SourceLocation location) {
    int width = cells.size();
    while (cells.get(width - 1).isEmpty()) {
      width--;
    }
    if (width > InputLimits.COLUMNS) {
      location.error("there are more columns than the limit of " + InputLimits.COLUMNS + ".");
      return NONE;
    }
    List<CatalogColumn> columns = cells.stream().limit(width).map(CatalogColumn::of).toList();
    List<String> names = columns.stream().map(c -> c.match(KNOWN).orElse(c.heading())).toList();
    CatalogHeader header = new CatalogHeader(columns, names);
    header.check(location);
    return header;
  }

  private void check(SourceLocation location) {
    List<String> absent = new ArrayList<>(KNOWN);
    absent.removeAll(names);
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      SourceLocation at = location.at(columns.get(i).heading());
      if (!name.isEmpty() && !seen.add(Text.lower(name))) {
        at.error("this column is given twice. Remove one.");
      } else if (!KNOWN.contains(name)) {
        Spelling.near(CatalogColumn.joined(columns.get(i).name()), absent)
            .filter(meant -> meant.length() >= SHORTEST_MISSPELT)
            .ifPresent(
                meant -> {
                  at.error("there is no such column. " + Spelling.didYouMean(meant));
                  absent.remove(meant);
                });
      }
    }
    REQUIRED.stream()
        .filter(absent::contains)
        .forEach(name -> location.error("the column " + quote(name) + " is missing."));
  }

  /** The row's cell in the column of that name; "" where the row is too short. */
  String cell(List<String> row, String name) {
    int index = names.indexOf(name);
    return index < row.size() ? row.get(index) : "";
  }

  /** Whether each heading has a cell, and each value a heading. Row numbers may come first. */
  boolean fits(List<String> row) {
    boolean headed = false;
    for (int i = 0; i < row.size(); i++) {
      if (i < names.size() && !names.get(i).isEmpty()) {
        headed = true;
      } else if (headed && !row.get(i).isEmpty()) {
        return false;
      }
    }
    return row.size() >= names.size();
  }

  /** Whether the column at that index may hold an attribute or a limit. */
  boolean holdsValues(int index) {
    return !names.get(index).isEmpty() && !REQUIRED.contains(names.get(index));
  }
}
