package org.qosbind.internal.model;

import static org.qosbind.internal.model.Text.quote;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads one catalog, and checks all that does not depend on a process. */
final class CatalogReader {
  private static final String SERVICE = "service";
  private static final String CANDIDATE = "candidate";
  private static final String ENDPOINT = "endpoint";
  private static final List<String> REQUIRED = List.of(SERVICE, CANDIDATE, ENDPOINT);
  private static final List<String> VALUES = Attributes.BUILT_IN.namesAnd(CandidateDraft.LIMITS);
  private static final List<String> KNOWN =
      Stream.concat(REQUIRED.stream(), VALUES.stream()).toList();
  private static final Pattern WORD_BREAK = Pattern.compile("[ _-]");

  /** A shorter name is too often one letter away from a word of its own, as cost from host. */
  private static final int SHORTEST_MISSPELT = 7;

  private final String file;
  private final List<Finding> errors = new ArrayList<>();
  private final Map<String, List<Catalog.Row>> services = new LinkedHashMap<>();
  private final Map<List<String>, Long> firstLines = new HashMap<>();
  private final Set<String> faultyServices = new HashSet<>();
  private final Map<String, String> firstSpellings = new HashMap<>();
  private boolean readable = true;

  CatalogReader(String file) {
    this.file = file;
  }

  /** The known name that a column's heading spells, whatever its case and word breaks. */
  static Optional<String> match(String heading, List<String> known) {
    if (known.contains(heading)) {
      return Optional.of(heading);
    }
    String joined = WORD_BREAK.matcher(heading).replaceAll("");
    return known.stream()
        .filter(name -> name.equalsIgnoreCase(heading) || name.equalsIgnoreCase(joined))
        .findFirst();
  }

  CatalogFile read(byte[] content) {
    Place whole = new Place(file, "", "", errors);
    List<CsvTable.Line> lines =
        whole.attempt(() -> CsvTable.read(content, REQUIRED)).orElse(List.of());
    if (lines.isEmpty()) {
      return new CatalogFile(Catalog.unreadable(file), errors);
    }
    List<String> columns = columns(lines.get(0));
    readable = errors.isEmpty();
    if (columns.containsAll(REQUIRED)) {
      lines.stream().skip(1).forEach(line -> row(columns, line));
    }
    return new CatalogFile(new Catalog(file, services, faultyServices, readable), errors);
  }

  private List<String> columns(CsvTable.Line header) {
    Place place = place(header);
    List<String> columns =
        header.cells().stream().map(cell -> match(cell, KNOWN).orElse(cell)).toList();
    List<String> absent = new ArrayList<>(KNOWN);
    absent.removeAll(columns);
    Set<String> seen = new HashSet<>();
    for (String column : columns) {
      if (!column.isEmpty() && !seen.add(Text.lower(column))) {
        place.at(column).error("this column is given twice. Remove one.");
      } else if (!KNOWN.contains(column)) {
        // A unit in the heading, as in "responseTime (s)", would otherwise drop the column unseen.
        Spelling.near(column.replaceFirst(" ?[(\\[].*", ""), absent)
            .filter(meant -> meant.length() >= SHORTEST_MISSPELT)
            .ifPresent(
                meant -> {
                  place.at(column).error("there is no such column. " + Spelling.didYouMean(meant));
                  absent.remove(meant);
                });
      }
    }
    REQUIRED.stream()
        .filter(absent::contains)
        .forEach(name -> place.error("the column " + quote(name) + " is missing."));
    return columns;
  }

  private void row(List<String> columns, CsvTable.Line line) {
    Place place = place(line);
    int before = errors.size();
    Map<String, String> cells = new LinkedHashMap<>();
    boolean aligned = line.cells().size() >= columns.stream().filter(c -> !c.isEmpty()).count();
    for (int i = 0; i < line.cells().size(); i++) {
      String cell = line.cells().get(i);
      if (!cell.isEmpty()) {
        String column = i < columns.size() ? columns.get(i) : "";
        aligned &= !column.isEmpty();
        cells.put(column, cell);
      }
    }
    String service = cells.getOrDefault(SERVICE, "");
    if (aligned) {
      add(service, line.number(), cells, place);
    } else {
      place.error(
          "the cells do not match the headings. Give one cell for each heading, and put"
              + " quotes around a cell that holds the separator.");
    }
    if (errors.size() > before) {
      faultyServices.add(service);
      // A row without a service may belong to any.
      readable &= !service.isEmpty();
    }
  }

  private void add(String service, long line, Map<String, String> cells, Place place) {
    REQUIRED.stream()
        .filter(name -> !cells.containsKey(name))
        .forEach(name -> place.at(name).error("this cell is empty."));
    String id = cells.getOrDefault(CANDIDATE, "");
    String endpoint = cells.getOrDefault(ENDPOINT, "");
    cells.keySet().removeAll(REQUIRED);
    if (endpoint.contains(" ")) {
      place.at(ENDPOINT).error(quote(endpoint) + " holds a space, which an endpoint cannot.");
    }
    checkSpelling(service, place.at(SERVICE));
    Long first = firstLines.putIfAbsent(List.of(service, id), line);
    if (first != null && !id.isEmpty()) {
      place
          .at(CANDIDATE)
          .error(
              quote(id)
                  + " is given twice for "
                  + quote(service)
                  + ", first on line "
                  + first
                  + ".");
    }
    CandidateDraft check = new CandidateDraft(id, endpoint, Attributes.BUILT_IN, place);
    cells.forEach(
        (column, text) -> {
          if (VALUES.contains(column)) {
            check.set(column, text, place.at(column));
          }
        });
    services
        .computeIfAbsent(service, name -> new ArrayList<>())
        .add(new Catalog.Row(line, id, endpoint, cells));
  }

  /** Two spellings of one name would split its service, and leave candidates out unseen. */
  private void checkSpelling(String service, Place place) {
    String folded = Text.lower(Normalizer.normalize(service, Normalizer.Form.NFKC));
    String first = firstSpellings.putIfAbsent(folded.replaceFirst("[.,;:]$", ""), service);
    if (first != null && !first.equals(service)) {
      place.error(quote(service) + " is spelt " + quote(first) + " above. Use one spelling.");
      faultyServices.add(first);
    }
  }

  private Place place(CsvTable.Line line) {
    return new Place(file, "line " + line.number(), "", errors);
  }
}
