package org.qosbind.internal.model.catalog;

import static org.qosbind.internal.model.text.Text.quote;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.qosbind.internal.model.annotation.Annotation;
import org.qosbind.internal.model.annotation.Attributes;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.annotation.Notation;
import org.qosbind.internal.model.text.CsvTable;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Mistake;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Qos;

/** The candidates of named services, which processes share. Immutable and thread-safe. */
public final class Catalog {
  public static final Catalog EMPTY =
      new Catalog("", CatalogHeader.NONE, Map.of(), Set.of(), true, false);

  /** One candidate. Cells stay text, because each process may define attributes of its own. */
  record Row(long line, String candidate, String endpoint, List<String> cells) {}

  private final String file;
  private final CatalogHeader header;
  private final Map<String, List<Row>> services;
  private final Set<String> faultyServices;
  private final boolean readable;
  private final boolean semicolons;

  /** The sizes of the services whose rows were only counted. */
  private final Map<String, Integer> counted;

  Catalog(
      String file,
      CatalogHeader header,
      Map<String, List<Row>> services,
      Set<String> faultyServices,
      boolean readable,
      boolean semicolons) {
    this(file, header, services, faultyServices, readable, semicolons, Map.of());
  }

  private Catalog(
      String file,
      CatalogHeader header,
      Map<String, List<Row>> services,
      Set<String> faultyServices,
      boolean readable,
      boolean semicolons,
      Map<String, Integer> counted) {
    this.counted = counted;
    this.file = file;
    this.header = header;
    this.services = services;
    this.faultyServices = faultyServices;
    this.readable = readable;
    this.semicolons = semicolons;
  }

  /** Reads a CSV file. Never throws on bad input. */
  public static CatalogFile read(String file, byte[] content) {
    return new CatalogReader(file).read(content);
  }

  /**
   * Only counts the rows of each service, which is enough to refuse a model with too many
   * candidates. Otherwise the catalog is as an {@link #unreadable} one. If there are errors, {@link
   * #read} has the same result.
   */
  public static CatalogFile outline(String file, byte[] content) {
    try {
      Map<String, Integer> sizes =
          CsvTable.tally(
              content,
              CatalogHeader.REQUIRED,
              CatalogHeader::required,
              CatalogHeader.SERVICE,
              Catalog::key);
      return new CatalogFile(
          new Catalog(file, CatalogHeader.NONE, Map.of(), Set.of(), false, false, sizes),
          List.of());
    } catch (Mistake e) {
      return new CatalogFile(
          unreadable(file), List.of(new Finding(file, "", "", String.valueOf(e.getMessage()))));
    }
  }

  /** Stands for a file that could not be read, so that its services are not called unknown. */
  public static Catalog unreadable(String file) {
    return new Catalog(file, CatalogHeader.NONE, Map.of(), Set.of(), false, false);
  }

  /** A service's candidates without their values, for a model that cannot be planned. */
  public List<Candidate> endpoints(String service) {
    return services.getOrDefault(key(service), List.of()).stream()
        .map(row -> new Candidate(row.candidate(), row.endpoint(), Qos.NONE))
        .toList();
  }

  /** Systems differ in whether a letter and its accent are one character or two. */
  public static String key(String service) {
    return Normalizer.normalize(service, Normalizer.Form.NFC);
  }

  /** Why the service is not listed; empty if it is, or if a mistake in the file may hide it. */
  public Optional<String> absence(String service) {
    if (!readable || size(service) > 0 || faultyServices.contains(key(service))) {
      return Optional.empty();
    }
    String advice = Spelling.near(service, services.keySet()).map(Spelling::didYouMean).orElse("");
    return Optional.of(
        file.isEmpty()
            ? "no catalog is given."
            : (quote(service) + " is no service in " + file + ". " + advice).strip());
  }

  /** How many candidates a service has. */
  public int size(String service) {
    List<Row> rows = services.get(key(service));
    return rows == null ? counted.getOrDefault(key(service), 0) : rows.size();
  }

  /** The candidates that a {@code qos.service} names, or none after an error. */
  public List<CandidateDraft> candidates(
      Annotation use, Attributes attributes, Notation notation, Collection<Finding> warnings) {
    String service = key(use.value());
    SourceLocation location = use.location();
    List<Row> rows = services.get(service);
    if (service.isEmpty()) {
      location.error("the service's name is missing.");
    } else if (!readable || faultyServices.contains(service)) {
      location.error(
          "service " + quote(service) + " cannot be used until " + file + " is corrected.");
    } else if (services.isEmpty()) {
      String cause = file.isEmpty() ? "no catalog is given." : file + " lists no service.";
      location.error("service " + quote(service) + " needs a catalog, but " + cause);
    } else if (rows == null) {
      String advice = Spelling.advice(service, services.keySet());
      location.error(quote(service) + " is no service in " + file + ". " + advice);
    } else {
      return drafts(service, rows, attributes, notation, location.errors(), warnings);
    }
    return List.of();
  }

  private List<CandidateDraft> drafts(
      String service,
      List<Row> rows,
      Attributes attributes,
      Notation notation,
      Collection<Finding> errors,
      Collection<Finding> warnings) {
    Map<Integer, String> used = usedColumns(rows, attributes, errors, warnings);
    List<String> known = attributes.namesAnd(CandidateDraft.LIMITS);
    Map<Integer, CatalogColumn> synonyms = new HashMap<>(header.synonyms());
    synonyms.keySet().removeIf(index -> header.columns().get(index).match(known).isPresent());
    CandidateDraft.Listing listing =
        new CandidateDraft.Listing(
            service, used.values(), new SourceLocation(file, "", "", errors));
    if (semicolons) {
      notation.separatedBySemicolons();
    }
    List<CandidateDraft> drafts = new ArrayList<>(rows.size());
    for (Row row : rows) {
      SourceLocation location = new SourceLocation(file, "line " + row.line(), "", errors);
      CandidateDraft draft =
          new CandidateDraft(row.candidate(), row.endpoint(), attributes, notation, location);
      draft.listIn(listing);
      if (looksCommentedOut(row)) {
        notation.warn(
            location, "this is read as a row, not as a comment. To leave it out, delete it.");
      }
      used.forEach(
          (index, name) -> {
            String cell = row.cells().get(index);
            if (cell.isEmpty()) {
              return;
            }
            CatalogColumn synonym = synonyms.get(index);
            if (synonym == null) {
              header.columns().get(index).set(draft, name, cell, location);
            } else {
              synonym.infer(draft, cell, location, warnings);
            }
          });
      drafts.add(draft);
    }
    return drafts;
  }

  /** Unless the service comes first, the mark of a comment leaves the row in its service. */
  private boolean looksCommentedOut(Row row) {
    String first = row.cells().get(0);
    return CsvTable.isComment(first)
        && !first.matches("#\\d*")
        && !header.names().get(0).equals(CatalogHeader.SERVICE);
  }

  /** The attribute or limit of each column in which the rows have a value, by its index. */
  private Map<Integer, String> usedColumns(
      List<Row> rows,
      Attributes attributes,
      Collection<Finding> errors,
      Collection<Finding> warnings) {
    List<String> known = attributes.namesAnd(CandidateDraft.LIMITS);
    Map<Integer, String> used = new LinkedHashMap<>();
    for (int i = 0; i < header.columns().size(); i++) {
      int index = i;
      if (!header.holdsValues(i)
          || rows.stream().allMatch(row -> row.cells().get(index).isEmpty())) {
        continue;
      }
      CatalogColumn column = header.columns().get(i);
      SourceLocation location = new SourceLocation(file, "", column.heading(), errors);
      String name =
          column
              .match(known)
              .or(() -> Optional.ofNullable(header.synonyms().get(index)).map(CatalogColumn::name))
              .orElse(null);
      if (name == null) {
        // Another process may define it, so it is no error.
        String cause = "this process has no such attribute, so the column is not used. ";
        warnings.add(location.finding(cause + Spelling.advice(column.name(), known)));
      } else if (used.containsValue(name)) {
        location.error("another column also gives " + quote(name) + ". Remove one.");
      } else {
        used.put(i, name);
      }
    }
    return used;
  }
}
