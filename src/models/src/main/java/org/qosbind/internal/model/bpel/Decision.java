package org.qosbind.internal.model.bpel;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.bpel.Links.Link;

/**
 * Something in a flow that is left to chance, independently of the flow's other decisions.
 *
 * @param options for each, the activities that it starts or the links that it makes true
 */
record Decision(List<List<Activity>> options, List<Double> probabilities) {

  /**
   * The conditions on the links out of one activity. They are one choice, unless their stated
   * probabilities exceed 1. Links with the same condition go together.
   */
  static List<Decision> among(List<Link> outgoing, Odds odds) {
    Map<String, List<Activity>> byCondition = new LinkedHashMap<>();
    List<Decision> decisions = new ArrayList<>();
    for (Link link : outgoing) {
      boolean constant =
          link.condition().matches("(true\\(\\)|false\\(\\))?")
              && odds.stated(link.element()) == null;
      if (!constant) {
        byCondition.computeIfAbsent(link.condition(), c -> new ArrayList<>()).add(link.element());
      } else if (!link.condition().startsWith("false")) {
        decisions.add(new Decision(List.of(List.of(link.element())), List.of(1.0)));
      }
    }
    List<List<Activity>> options = new ArrayList<>(byCondition.values());
    List<@Nullable Double> stated = new ArrayList<>();
    for (List<Activity> links : options) {
      stated.add(
          links.stream().map(odds::stated).filter(Objects::nonNull).findFirst().orElse(null));
    }
    double sum = Odds.sum(stated);
    if (sum > 1 + Odds.TOLERANCE) {
      for (int i = 0; i < options.size(); i++) {
        double p = Objects.requireNonNullElse(stated.get(i), 0.5);
        decisions.add(new Decision(List.of(options.get(i), List.of()), List.of(p, 1 - p)));
      }
    } else if (!options.isEmpty()) {
      if (options.size() == 1 || (sum < 1 - Odds.TOLERANCE && !stated.contains(null))) {
        options.add(List.of());
        stated.add(null);
      }
      decisions.add(new Decision(options, Odds.shared(stated)));
    }
    return decisions;
  }
}
