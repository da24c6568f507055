package org.qosbind.internal.problem;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A bound task: an activity whose endpoint is chosen among candidates. Immutable. It also holds its
 * candidates' values attribute by attribute, which is how the planner reads them.
 */
public final class Task {
  private final String id;
  private final List<Candidate> candidates;
  private final Map<String, double[]> columns = new HashMap<>();
  private final Retries retries;
  private final boolean limited;
  private int hash;
  private @Nullable Boolean feelsFailures;

  public Task(String id, List<Candidate> candidates) {
    this(id, candidates, Retries.NONE);
  }

  public Task(String id, List<Candidate> candidates, Retries retries) {
    if (candidates.isEmpty()) {
      throw new IllegalArgumentException("Task '" + id + "' has no candidate");
    }
    this.id = id;
    this.retries = retries;
    this.candidates = List.copyOf(candidates);
    limited = candidates.stream().anyMatch(c -> c.minShare() > 0 || c.maxShare() < 1);
    for (String attribute : candidates.get(0).qos().attributes()) {
      double[] column = new double[candidates.size()];
      boolean complete = true;
      for (int j = 0; j < column.length && complete; j++) {
        column[j] = this.candidates.get(j).qos().get(attribute);
        complete = !Double.isNaN(column[j]);
      }
      if (complete) {
        columns.put(attribute, column);
      }
    }
  }

  public String id() {
    return id;
  }

  public List<Candidate> candidates() {
    return candidates;
  }

  public Retries retries() {
    return retries;
  }

  /** Whether some call can fail, and is then repeated or takes longer than an answer. */
  public boolean feelsFailures() {
    Boolean known = feelsFailures;
    if (known == null) {
      known = false;
      for (Candidate c : candidates) {
        known |=
            (retries.any()
                    || c.qos().get(Retries.FAILURE_TIME)
                        > c.qos().get(Attribute.RESPONSE_TIME.name()))
                && c.failureRate() > 0;
      }
      feelsFailures = known;
    }
    return known;
  }

  public Task withRetries(Retries changed) {
    return changed.equals(retries) ? this : new Task(id, candidates, changed);
  }

  public List<String> candidateIds() {
    return candidates.stream().map(Candidate::id).toList();
  }

  /** Each candidate's value, or null if one has none. The caller must not change the array. */
  public double @Nullable [] column(String attribute) {
    return columns.get(attribute);
  }

  /** Whether some candidate has a least or a largest share. */
  public boolean hasShareLimits() {
    return limited;
  }

  /** This very task if nothing changes, so that a re-plan can tell that cheaply. */
  public Task map(UnaryOperator<Candidate> change) {
    List<Candidate> changed = candidates.stream().map(change).toList();
    return changed.equals(candidates) ? this : new Task(id, changed, retries);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Task task
            && id.equals(task.id)
            && candidates.equals(task.candidates)
            && retries.equals(task.retries));
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      hash = 31 * id.hashCode() + candidates.hashCode();
    }
    return hash;
  }

  @Override
  public String toString() {
    return id + candidates + (retries.any() ? retries : "");
  }
}
