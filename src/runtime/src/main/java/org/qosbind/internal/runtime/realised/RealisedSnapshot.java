package org.qosbind.internal.runtime.realised;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Numbers;

/**
 * A definition's recent instances at one moment.
 *
 * @param means per instance, by attribute
 * @param parts per instance, the largest first
 * @param standings by the constraint's name
 */
public record RealisedSnapshot(
    Map<String, Double> means, Map<Part, Double> parts, Map<String, Standing> standings) {
  private static final int MOST_PARTS = 5;

  public RealisedSnapshot with(List<Standing> more) {
    Map<String, Standing> all = new LinkedHashMap<>(standings);
    more.forEach(standing -> all.put(standing.constraint().name(), standing));
    return new RealisedSnapshot(means, parts, all);
  }

  public Map<Part, Double> partsOf(Attribute attribute) {
    Map<Part, Double> own = new LinkedHashMap<>(parts);
    own.keySet().removeIf(part -> !part.attribute().equals(attribute.name()));
    return own;
  }

  /** For each broken constraint by its name, what to tell people. */
  public Map<String, String> breaches() {
    Map<String, String> breaches = new LinkedHashMap<>();
    standings.forEach(
        (name, standing) -> {
          if (standing.state() == Standing.State.BROKEN) {
            breaches.put(name, describe(standing));
          }
        });
    return breaches;
  }

  private String describe(Standing standing) {
    Constraint constraint = standing.constraint();
    String text =
        "qos.constraint.%s (%s) is broken: %s over %d instances"
            .formatted(
                constraint.name(),
                constraint.text(),
                Numbers.rounded(standing.value(), 4),
                standing.instances());
    if (standing.unfinished() > 0) {
      text += ", %d of them cancelled or still running".formatted(standing.unfinished());
    }
    String where =
        partsOf(constraint.attribute()).entrySet().stream()
            .limit(MOST_PARTS)
            .map(part -> part.getKey().label() + " " + Numbers.rounded(part.getValue(), 3))
            .collect(Collectors.joining(", "));
    return text + (where.isEmpty() ? "." : ". On average: " + where + ".");
  }
}
