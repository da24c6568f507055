package org.qosbind.camunda.internal.spring;

import io.micrometer.core.instrument.Tags;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.qosbind.internal.runtime.realised.Part;
import org.qosbind.internal.runtime.realised.RealisedSnapshot;
import org.qosbind.internal.runtime.realised.Standing;

/** The gauges for what a process's instances really took and cost. */
final class RealisedGauges {
  /** For each attribute. The rest share one series, so a large model does not use up the cap. */
  static final int MOST_PARTS = 10;

  private static final String PREFIX = "qosbind.realised.";

  private RealisedGauges() {}

  static void read(RealisedSnapshot realised, Tags process, Map<Series.Key, Double> gauges) {
    realised
        .standings()
        .forEach((name, standing) -> standing(standing, process.and("constraint", name), gauges));
    parts(realised.parts(), process, gauges);
  }

  private static void standing(Standing standing, Tags tags, Map<Series.Key, Double> gauges) {
    gauges.put(key("value", tags), standing.value());
    gauges.put(key("uncertainty", tags), standing.uncertainty());
    gauges.put(key("instances", tags), (double) standing.instances());
    for (Standing.State state : Standing.State.values()) {
      gauges.put(
          key("state", tags.and("state", tag(state))), standing.state() == state ? 1.0 : 0.0);
    }
  }

  private static void parts(
      Map<Part, Double> largestFirst, Tags process, Map<Series.Key, Double> gauges) {
    Map<String, Integer> seen = new HashMap<>();
    largestFirst.forEach(
        (part, value) -> {
          Tags tags = process.and("attribute", part.attribute());
          Tags own =
              seen.merge(part.attribute(), 1, Integer::sum) <= MOST_PARTS
                  ? tags.and("kind", tag(part.kind()), "element", part.element())
                  : tags.and("kind", "other", "element", "");
          gauges.merge(key("part", own), value, Double::sum);
        });
  }

  private static Series.Key key(String name, Tags tags) {
    return new Series.Key(PREFIX + name, tags);
  }

  private static String tag(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
