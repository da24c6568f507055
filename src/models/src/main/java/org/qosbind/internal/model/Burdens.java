package org.qosbind.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Task;

/** Tells users what weighs on a constraint, though the diagram does not show it. */
final class Burdens {
  private static final int MOST_NAMED = 5;

  private Burdens() {}

  /** Branches that add up and calls that are repeated, each with the way out. */
  static List<String> on(List<Constraint> constraints, Plannable process) {
    List<Attribute> bounded = constraints.stream().map(Constraint::attribute).toList();
    List<String> burdens = new ArrayList<>();
    List<String> serial =
        bounded.contains(Attribute.RESPONSE_TIME) ? process.addingUp() : List.of();
    if (!serial.isEmpty()) {
      burdens.add(
          "In parallel branches, Camunda does not overlap "
              + list(serial)
              + " with the rest, so the times add up. Use external tasks or jobs that are not"
              + " exclusive, loosen the bound, or set qos.parallel=overlap.");
    }
    List<String> repeated =
        process.declared().tasks().stream()
            .filter(task -> task.retries().any() && canFail(task))
            .map(Task::id)
            .toList();
    if (!repeated.isEmpty() && !bounded.equals(List.of(Attribute.AVAILABILITY))) {
      burdens.add(
          "Failed calls of "
              + list(repeated)
              + " are repeated by qos.failover or by a job, and each attempt counts, as does the"
              + " time between them. Allow fewer or quicker retries, add a more available"
              + " candidate, or loosen the bound.");
    }
    return burdens;
  }

  private static boolean canFail(Task task) {
    return task.candidates().stream().anyMatch(c -> c.qos().get(Attribute.AVAILABILITY.name()) < 1);
  }

  private static String list(List<String> ids) {
    String more = ids.size() > MOST_NAMED ? " and " + (ids.size() - MOST_NAMED) + " more" : "";
    return ids.stream().limit(MOST_NAMED).map(Text::quote).collect(Collectors.joining(", ")) + more;
  }
}
