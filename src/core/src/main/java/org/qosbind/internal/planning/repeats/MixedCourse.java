package org.qosbind.internal.planning.repeats;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.evaluation.Distribution;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Course;
import org.qosbind.internal.problem.Spread;

/**
 * A course that goes one of several ways: by who is eligible, by who answered for its group, or by
 * the order that is drawn. Thread-safe.
 */
final class MixedCourse implements Course {
  /** The attempts of some of the runs. Weights need not sum to 1. */
  record Way(double weight, Attempts attempts) {}

  final List<Way> ways;
  private final Candidate first;
  private final List<Candidate> order;
  private final double total;
  private final Map<Attribute, DoubleSummaryStatistics> ranges;
  private final Map<Attribute, Spread> spreads = new ConcurrentHashMap<>();

  /** The courses of a task share their {@code ranges}. */
  MixedCourse(
      Candidate first,
      List<Candidate> order,
      List<Way> ways,
      Map<Attribute, DoubleSummaryStatistics> ranges) {
    this.first = first;
    this.order = order;
    this.ways = ways;
    this.ranges = ranges;
    total = ways.stream().mapToDouble(Way::weight).sum();
  }

  @Override
  public Candidate first() {
    return first;
  }

  @Override
  public List<String> order() {
    return order.stream().map(Candidate::id).toList();
  }

  @Override
  public Map<String, Double> calls() {
    Map<String, Double> calls = new HashMap<>();
    ways.forEach(way -> way.attempts.addCalls(calls, way.weight / total));
    return calls;
  }

  /** In proportion to the chance that each candidate answers. Empty if none can. */
  Map<String, Double> answers() {
    Map<String, Double> answers = new TreeMap<>();
    ways.forEach(way -> way.attempts.addAnswers(answers, way.weight));
    return answers;
  }

  double mean(Attribute attribute) {
    if (!first.qos().has(attribute.name())) {
      return Double.NaN;
    }
    double base = ways.get(0).attempts.mean(attribute);
    double mean = base;
    for (Way way : ways.subList(1, ways.size())) {
      mean += way.weight / total * (way.attempts.mean(attribute) - base);
    }
    return mean;
  }

  /** The value furthest on the wrong side of the bound, however many attempts fail. */
  double worst(Constraint always) {
    int sign = always.upper() ? 1 : -1;
    return sign
        * ways.stream()
            .mapToDouble(way -> sign * way.attempts.extreme(always.attribute(), sign))
            .max()
            .orElseThrow();
  }

  @Override
  public Spread spread(Attribute attribute) {
    return spreads.computeIfAbsent(attribute, this::findSpread);
  }

  private Spread findSpread(Attribute attribute) {
    double mean = mean(attribute);
    if (attribute.equals(Attribute.AVAILABILITY) || mean == 0 || Double.isNaN(mean)) {
      return Spread.NONE;
    }
    Attempts.Mixture runs = new Attempts.Mixture();
    ways.forEach(way -> runs.add(way.attempts.distribution(attribute), way.weight));
    Distribution all = runs.all();
    return new Spread(
        IntStream.range(0, all.size()).mapToObj(atom -> all.value(atom) / mean).toList(),
        IntStream.range(0, all.size()).mapToObj(all::mass).toList());
  }

  @Override
  public @Nullable DoubleSummaryStatistics range(Attribute attribute) {
    return ranges.get(attribute);
  }
}
