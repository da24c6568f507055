package org.qosbind.internal.model.catalog;

import static java.util.Objects.requireNonNull;
import static org.qosbind.internal.model.catalog.CatalogHeader.CANDIDATE;
import static org.qosbind.internal.model.catalog.CatalogHeader.ENDPOINT;
import static org.qosbind.internal.model.catalog.CatalogHeader.REQUIRED;
import static org.qosbind.internal.model.catalog.CatalogHeader.SERVICE;
import static org.qosbind.internal.model.text.Text.quote;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.qosbind.internal.model.annotation.Attributes;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.annotation.Notation;
import org.qosbind.internal.model.annotation.Quantities;
import org.qosbind.internal.model.text.CsvTable;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.Mistake;
import org.qosbind.internal.model.text.Numerals;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Text;

/** Reads one catalog, and checks all that does not depend on a process. */
final class CatalogReader {
  /** What leaves a name the same to a reader: invisible signs, emphasis, quotes, a closing mark. */
  private static final Pattern DECORATION =
      Pattern.compile(
          "[\\p{Cf}\\x{FE0F}*`]|^[_~\"'“”„‘’]++|(?<![_~\"'“”„‘’])[_~\"'“”„‘’]*+[.,;:]?$");

  /** The second form is how a workbook writes one. */
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}|_x00[01]\\p{XDigit}_");

  /** Tags, entities and Markdown links. A name such as {@code Store<Order>} has none. */
  private static final Pattern MARKUP =
      Pattern.compile(
          "^<|</|/>|<!|<(?:[abipu]|(?i:br|em|strong|span|font|div|img))[ >]|&#?\\w{2,8};|\\]\\(");

  private final String file;
  private final Set<Finding> errors = new LinkedHashSet<>();
  private final SourceLocation whole;
  private final Map<String, List<Catalog.Row>> services = new LinkedHashMap<>();

  /** By service and candidate, with a line break between them, which tidy cells do not hold. */
  private final Map<String, Long> firstLines = new HashMap<>();

  private final Set<String> faultyServices = new HashSet<>();
  private final Map<String, String> firstSpellings = new HashMap<>();
  private CatalogHeader header = CatalogHeader.NONE;
  private boolean readable = true;
  private boolean decimalCommas;
  private boolean headingAtFault;
  private int rows;

  CatalogReader(String file) {
    this.file = file;
    this.whole = new SourceLocation(file, "", "", errors);
  }

  CatalogFile read(byte[] content) {
    char separator;
    try {
      separator = CsvTable.read(content, REQUIRED, CatalogHeader::required, this::take);
    } catch (Mistake e) {
      whole.error(String.valueOf(e.getMessage()));
      return new CatalogFile(Catalog.unreadable(file), List.copyOf(errors));
    }
    if (decimalCommas) {
      services.forEach((service, all) -> all.forEach(row -> checkPoints(service, row)));
    }
    readable &= !whole.full();
    return new CatalogFile(
        new Catalog(file, header, services, faultyServices, readable, separator == ';'),
        List.copyOf(errors));
  }

  /** Whether to read on. */
  private boolean take(CsvTable.Line line) {
    if (header.columns().isEmpty()) {
      header = CatalogHeader.read(line.cells(), location(line.number()));
      readable = errors.isEmpty();
      return header.names().containsAll(REQUIRED);
    }
    if (CsvTable.isComment(line.cells().get(0)) && !isWholeRow(line.cells())) {
      return true;
    }
    if (++rows > InputLimits.CANDIDATES) {
      throw new Mistake(InputLimits.TOO_MANY_ROWS);
    }
    row(line);
    return !whole.full();
  }

  private boolean isWholeRow(List<String> cells) {
    return header.fits(cells)
        && REQUIRED.stream().noneMatch(name -> header.cell(cells, name).isEmpty());
  }

  private void row(CsvTable.Line line) {
    String service = Catalog.key(header.cell(line.cells(), SERVICE));
    // A row that is commented out makes a service such as "#sms". That may also be a real name, so
    // it is kept, but its mistakes stop only a process that names it.
    Collection<Finding> found = isCommentedOut(service) ? new ArrayList<>() : errors;
    SourceLocation location = new SourceLocation(file, "line " + line.number(), "", found);
    int before = found.size();
    headingAtFault = false;
    if (header.fits(line.cells())) {
      add(service, line, location);
    } else {
      location.error(
          "the cells do not match the headings. Give one cell for each heading, and put"
              + " quotes around a cell that holds the separator.");
    }
    if (found.size() > before || headingAtFault) {
      faultyServices.add(service);
      // A row without a service, or with a garbled one, may belong to any.
      readable &= !service.isEmpty() && (isCommentedOut(service) || garbling(service).isEmpty());
    }
  }

  /** What the cell holds that is no part of a name. */
  private static Optional<String> garbling(String service) {
    if (CONTROL.matcher(service).find()) {
      return Optional.of("a control character");
    }
    return MARKUP.matcher(service).find() ? Optional.of("markup") : Optional.empty();
  }

  private boolean isCommentedOut(String service) {
    return header.names().get(0).equals(SERVICE) && CsvTable.isComment(service);
  }

  private void add(String service, CsvTable.Line line, SourceLocation location) {
    List<String> cells = List.copyOf(line.cells().subList(0, header.names().size()));
    for (String name : REQUIRED) {
      if (header.cell(cells, name).isEmpty()) {
        location.at(name).error("this cell is empty.");
      }
    }
    String id = header.cell(cells, CANDIDATE);
    String endpoint = header.cell(cells, ENDPOINT);
    if (endpoint.contains(" ")) {
      location.at(ENDPOINT).error(quote(endpoint) + " holds a space, which an endpoint cannot.");
    }
    if (!services.containsKey(service)) {
      SourceLocation at = location.at(SERVICE);
      garbling(service)
          .ifPresentOrElse(
              what ->
                  at.error(quote(service) + " holds " + what + ". Write only the service's name."),
              () -> checkSpelling(service, at));
    }
    Long first = firstLines.putIfAbsent(service + "\n" + id, line.number());
    if (first != null && !id.isEmpty()) {
      String cause = "%s is given twice for %s, first on line %s.";
      location.at(CANDIDATE).error(cause.formatted(quote(id), quote(service), first));
    }
    // Values are compared, and warnings given, for the process that uses the row.
    Notation alone = new Notation(new ArrayList<>());
    checkValues(
        new CandidateDraft(id, endpoint, Attributes.BUILT_IN, alone, location), cells, location);
    services
        .computeIfAbsent(service, name -> new ArrayList<>())
        .add(new Catalog.Row(line.number(), id, endpoint, cells));
  }

  private void checkValues(CandidateDraft draft, List<String> cells, SourceLocation location) {
    for (int i = 0; i < cells.size(); i++) {
      String name = header.names().get(i);
      if (header.holdsValues(i) && !cells.get(i).isEmpty()) {
        decimalCommas = decimalCommas || Numerals.hasDecimalComma(cells.get(i));
        if (CatalogHeader.VALUES.contains(name)) {
          headingAtFault |= !header.columns().get(i).set(draft, name, cells.get(i), location);
        }
      }
    }
  }

  /** Those who write decimal commas also write 1.200 for twelve hundred. */
  private void checkPoints(String service, Catalog.Row row) {
    for (int i = 0; i < row.cells().size(); i++) {
      String cell = row.cells().get(i);
      if (header.holdsValues(i)
          && !Quantities.FRACTIONS.contains(header.names().get(i))
          && Numerals.mayGroup(cell, '.')) {
        String cause =
            "beside decimal commas, " + quote(cell) + " " + Numerals.ambiguity(cell, '.');
        location(row.line()).at(header.columns().get(i).heading()).error(cause);
        faultyServices.add(service);
      }
    }
  }

  /** Two spellings of one name would make two services, each silently short of candidates. */
  private void checkSpelling(String service, SourceLocation location) {
    String folded = Text.lower(Normalizer.normalize(service, Normalizer.Form.NFKC));
    String first = firstSpellings.putIfAbsent(DECORATION.matcher(folded).replaceAll(""), service);
    if (first != null && !first.equals(service)) {
      long line = requireNonNull(services.get(first)).get(0).line();
      location.error(
          "%s is spelt %s above, on line %s. Use one spelling."
              .formatted(quote(service), quote(first), line));
      faultyServices.add(first);
    }
  }

  private SourceLocation location(long line) {
    return new SourceLocation(file, "line " + line, "", errors);
  }
}
