package org.qosbind.internal.problem;

import java.util.List;
import java.util.function.UnaryOperator;

/** A bound task: an activity whose endpoint is chosen among candidates. */
public record Task(String id, List<Candidate> candidates) {

  public Task {
    candidates = List.copyOf(candidates);
    if (candidates.isEmpty()) {
      throw new IllegalArgumentException("Task '" + id + "' has no candidate");
    }
  }

  public Task map(UnaryOperator<Candidate> change) {
    return new Task(id, candidates.stream().map(change).toList());
  }
}
