package org.qosbind.internal.model.catalog;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
 * @param synonyms by index, the columns whose heading stands for a built-in name that no other has
 */
record CatalogHeader(
    List<CatalogColumn> columns, List<String> names, Map<Integer, CatalogColumn> synonyms) {
  static final String SERVICE = "service";
  static final String CANDIDATE = "candidate";
  static final String ENDPOINT = "endpoint";
  static final List<String> REQUIRED = List.of(SERVICE, CANDIDATE, ENDPOINT);
  static final List<String> VALUES = Attributes.BUILT_IN.namesAnd(CandidateDraft.LIMITS);
  static final CatalogHeader NONE = new CatalogHeader(List.of(), List.of(), Map.of());

  private static final List<String> KNOWN =
      Stream.concat(REQUIRED.stream(), VALUES.stream()).toList();

  private static final List<String> REQUIRED_HEADINGS = Synonyms.headings(REQUIRED);

  /** Shorter names are not checked for misspellings: a column "host" is no slip for "cost". */
  private static final int SHORTEST_MISSPELT = 7;

  static CatalogHeader read(List<String> cells, SourceLocation location) {
    int width = cells.size();
    while (cells.get(width - 1).isEmpty()) {
      width--;
    }
    if (width > InputLimits.COLUMNS) {
      location.error(InputLimits.TOO_MANY_COLUMNS);
      return NONE;
    }
    List<CatalogColumn> columns = cells.stream().limit(width).map(CatalogColumn::of).toList();
    List<String> names =
        new ArrayList<>(columns.stream().map(c -> c.match(KNOWN).orElse(c.heading())).toList());
    Map<Integer, CatalogColumn> synonyms = new HashMap<>();
    for (int i = 0; i < width; i++) {
      int index = i;
      Synonyms.of(columns.get(i))
          .filter(column -> !names.contains(column.name()))
          .ifPresent(column -> synonyms.put(index, column));
    }
    // Of "Price" and "Fee", neither is known to be the cost.
    List<String> meant = synonyms.values().stream().map(CatalogColumn::name).toList();
    synonyms.values().removeIf(column -> Collections.frequency(meant, column.name()) > 1);
    // The others wait for a process, which may define an attribute with the heading's own name.
    synonyms.forEach(
        (index, column) -> {
          if (REQUIRED.contains(column.name())) {
            names.set(index, column.name());
          }
        });
    CatalogHeader header = new CatalogHeader(columns, List.copyOf(names), Map.copyOf(synonyms));
    header.check(location);
    return header;
  }

  /** The required column that a cell names, by its own name or another. */
  static Optional<String> required(String cell) {
    // The search for the header asks this of up to a million cells.
    String joined = CatalogColumn.joined(cell);
    for (String heading : REQUIRED_HEADINGS) {
      if (joined.contains(heading)) {
        return required(CatalogColumn.of(cell));
      }
    }
    return Optional.empty();
  }

  private static Optional<String> required(CatalogColumn column) {
    return column
        .match(REQUIRED)
        .or(() -> Synonyms.of(column).map(CatalogColumn::name).filter(REQUIRED::contains));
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
      } else if (!KNOWN.contains(name) && !synonyms.containsKey(i)) {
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
