package org.qosbind.camunda.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qosbind.internal.model.Catalog;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Qos;

/** A task's {@code qos.} properties by name, tidied as the reader does it but unchecked. */
public record TaskNotes(Map<String, String> properties) {
  private static final String CANDIDATE = "qos.candidate.";
  private static final String SERVICE = "qos.service";

  public boolean bindsTask() {
    return properties.containsKey(SERVICE)
        || properties.keySet().stream().anyMatch(name -> name.startsWith(CANDIDATE));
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
