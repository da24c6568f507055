package org.qosbind.internal.runtime.definition;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Qos;

/** A task's {@code qos.} properties by name, tidied as the reader does it but unchecked. */
public record TaskNotes(Map<String, String> properties) {
  private static final String CANDIDATE = "qos.candidate.";
  private static final String WHEN = "qos.when.";
  private static final String GROUP = "qos.group";
  private static final String SERVICE = "qos.service";

  public boolean bindsTask() {
    return properties.containsKey(SERVICE)
        || properties.keySet().stream().anyMatch(name -> name.startsWith(CANDIDATE));
  }

  /** The expression of each candidate that has a condition. */
  public Map<String, String> conditions() {
    Map<String, String> conditions = new TreeMap<>();
    properties.forEach(
        (name, value) -> {
          if (name.startsWith(WHEN)) {
            conditions.put(name.substring(WHEN.length()), value);
          }
        });
    return conditions;
  }

  Optional<String> group() {
    return Optional.ofNullable(properties.get(GROUP)).filter(name -> !name.isEmpty());
  }

  Optional<String> service() {
    return Optional.ofNullable(properties.get(SERVICE));
  }

  /** The endpoints that can still be made out when the model has mistakes. */
  List<Candidate> salvage(Catalog catalog) {
    List<Candidate> candidates = new ArrayList<>();
    properties.forEach(
        (name, value) -> {
          if (name.startsWith(CANDIDATE) && !value.isBlank()) {
            String endpoint = value.split(" ", 2)[0];
            candidates.add(new Candidate(name.substring(CANDIDATE.length()), endpoint, Qos.NONE));
          }
        });
    return candidates.isEmpty() ? catalog.endpoints(service().orElse("")) : candidates;
  }
}
