package org.qosbind.internal.model;

import static org.qosbind.internal.model.Text.quote;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Qos;

/** The candidates of named services, which processes share. Immutable and thread-safe. */
public final class Catalog {
  public static final Catalog EMPTY = new Catalog("", Map.of(), Set.of(), true);

  /** One candidate. Cells stay text, because only a process knows its own attributes. */
  record Row(long line, String candidate, String endpoint, Map<String, String> cells) {}

  private final String file;
  private final Map<String, List<Row>> services;
  private final Set<String> faultyServices;
  private final boolean readable;

  Catalog(
      String file, Map<String, List<Row>> services, Set<String> faultyServices, boolean readable) {
    this.file = file;
    this.services = services;
    this.faultyServices = faultyServices;
    this.readable = readable;
  }

  /** Reads a CSV file. Never throws on bad input. */
  public static CatalogFile read(String file, byte[] content) {
    return new CatalogReader(file).read(content);
  }

  /** Stands for a file that could not be read, so that its services are not called unknown. */
  public static Catalog unreadable(String file) {
    return new Catalog(file, Map.of(), Set.of(), false);
  }

  /** A service's candidates without their values, for a model that cannot be planned. */
  public List<Candidate> endpoints(String service) {
    return services.getOrDefault(service, List.of()).stream()
        .map(row -> new Candidate(row.candidate(), row.endpoint(), Qos.NONE))
        .toList();
  }

  /** The candidates that a {@code qos.service} names, or none after an error. */
  List<CandidateDraft> candidates(
      Annotation use, Attributes attributes, Collection<Finding> warnings) {
    String service = use.value();
    Place place = use.place();
    List<Row> rows = services.get(service);
    if (service.isEmpty()) {
      place.error("the service's name is missing.");
    } else if (!readable || faultyServices.contains(service)) {
      place.error("service " + quote(service) + " cannot be used until " + file + " is corrected.");
    } else if (services.isEmpty()) {
      String cause = file.isEmpty() ? "no catalog is given." : file + " lists no service.";
      place.error("service " + quote(service) + " needs a catalog, but " + cause);
    } else if (rows == null) {
      place.error(
          quote(service)
              + " is no service in "
              + file
              + ". "
              + Spelling.advice(service, services.keySet()));
    } else {
      return rows.stream().map(row -> draft(row, attributes, place.errors(), warnings)).toList();
    }
    return List.of();
  }

  private CandidateDraft draft(
      Row row, Attributes attributes, Collection<Finding> errors, Collection<Finding> warnings) {
    Place place = new Place(file, "line " + row.line(), "", errors);
    CandidateDraft draft = new CandidateDraft(row.candidate(), row.endpoint(), attributes, place);
    List<String> known = attributes.namesAnd(CandidateDraft.LIMITS);
    row.cells()
        .forEach(
            (column, text) -> {
              Optional<String> name = CatalogReader.match(column, known);
              if (name.isPresent()) {
                draft.set(name.get(), text, place.at(column));
              } else {
                // Another process may define it, so it is no error.
                String cause = "this process has no such attribute, so the column is not used. ";
                warnings.add(new Finding(file, "", column, cause + Spelling.advice(column, known)));
              }
            });
    return draft;
  }
}
