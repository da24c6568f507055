package org.qosbind.internal.runtime.realised;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;

/**
 * Sums over instances that ended one after the other. Stored as JSON, so its components' names are
 * a format.
 *
 * @param firstStart when the earliest of them started, in epoch milliseconds like the two ends
 * @param started how many instances began meanwhile
 * @param means of those that were not cancelled, by attribute
 * @param figures by the constraint's name
 * @param parts what was taken and spent meanwhile, by {@link Part#key}
 */
record Block(
    long firstStart,
    long firstEnd,
    long lastEnd,
    double started,
    long well,
    long failed,
    long cancelled,
    Map<String, Moments> means,
    Map<String, Figures> figures,
    Map<String, Double> parts) {
  static final Block EMPTY =
      new Block(Long.MAX_VALUE, Long.MAX_VALUE, 0, 0, 0, 0, 0, Map.of(), Map.of(), Map.of());

  static Block of(
      double started, List<Instance> ended, Map<Part, Double> spent, List<Constraint> constraints) {
    List<Instance> instances =
        ended.stream().filter(instance -> instance.part().isEmpty()).toList();
    Map<String, Moments> means = new HashMap<>();
    Map<Instance.Ending, Long> endings = new EnumMap<>(Instance.Ending.class);
    for (Instance instance : instances) {
      endings.merge(instance.ending(), 1L, Long::sum);
      instance
          .values()
          .forEach(
              (attribute, value) -> {
                if (instance.ending() != Instance.Ending.UNFINISHED
                    || attribute.equals(Attribute.AVAILABILITY.name())) {
                  means.merge(attribute, Moments.NONE.plus(value), Moments::plus);
                }
              });
    }
    Map<String, Figures> figures = new HashMap<>();
    constraints.forEach(c -> figures.put(c.name(), Figures.of(c, ended, 1)));
    Map<String, Double> parts = new HashMap<>();
    spent.forEach((part, amount) -> parts.put(part.key(), amount));
    return new Block(
        instances.stream().mapToLong(Instance::startedAt).min().orElse(Long.MAX_VALUE),
        instances.stream().mapToLong(Instance::endedAt).min().orElse(Long.MAX_VALUE),
        instances.stream().mapToLong(Instance::endedAt).max().orElse(0),
        started,
        endings.getOrDefault(Instance.Ending.WELL, 0L),
        endings.getOrDefault(Instance.Ending.FAILED, 0L),
        endings.getOrDefault(Instance.Ending.UNFINISHED, 0L),
        means,
        figures,
        parts);
  }

  long size() {
    return well + failed + cancelled;
  }

  Figures of(Constraint constraint) {
    return figures.getOrDefault(constraint.name(), Figures.NONE);
  }

  Block plus(Block other) {
    return new Block(
        Math.min(firstStart, other.firstStart),
        Math.min(firstEnd, other.firstEnd),
        Math.max(lastEnd, other.lastEnd),
        started + other.started,
        well + other.well,
        failed + other.failed,
        cancelled + other.cancelled,
        merged(means, other.means, Moments::plus),
        merged(figures, other.figures, Figures::plus),
        merged(parts, other.parts, Double::sum));
  }

  static <K, V> Map<K, V> merged(Map<K, V> first, Map<K, V> second, BinaryOperator<V> plus) {
    Map<K, V> both = new HashMap<>(first);
    second.forEach((key, value) -> both.merge(key, value, plus));
    return both;
  }
}
