package org.qosbind.camunda.internal.spring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.realised.Part;
import org.qosbind.internal.runtime.realised.RealisedSnapshot;
import org.qosbind.internal.runtime.realised.Standing;

/** The constraints that real instances break, as health details. */
final class BreachDetails {
  static final int MOST_PARTS = 5;

  private BreachDetails() {}

  static List<Map<String, @Nullable Object>> of(RealisedSnapshot realised) {
    return realised.standings().values().stream()
        .filter(standing -> standing.state() == Standing.State.BROKEN)
        .map(standing -> breach(standing, realised.partsOf(standing.constraint().attribute())))
        .toList();
  }

  private static Map<String, @Nullable Object> breach(Standing standing, Map<Part, Double> parts) {
    Map<String, @Nullable Object> entry = new LinkedHashMap<>();
    entry.put("constraint", standing.constraint().name());
    entry.put("bound", finite(standing.constraint().bound()));
    entry.put("value", finite(standing.value()));
    entry.put("uncertainty", finite(standing.uncertainty()));
    entry.put("instances", standing.instances());
    entry.put("unfinished", standing.unfinished());
    entry.put(
        "parts", parts.entrySet().stream().limit(MOST_PARTS).map(BreachDetails::part).toList());
    return entry;
  }

  private static Map<String, @Nullable Object> part(Map.Entry<Part, Double> part) {
    Map<String, @Nullable Object> entry = new LinkedHashMap<>();
    entry.put("kind", part.getKey().kind().name());
    entry.put("element", part.getKey().element());
    entry.put("value", finite(part.getValue()));
    return entry;
  }

  /** JSON has neither NaN nor infinity. */
  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? Double.valueOf(value) : null;
  }
}
