package org.qosbind.internal.model.bpel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import org.qosbind.internal.model.graph.Parts;
import org.qosbind.internal.problem.Node;

/**
 * The ways in which one run of an activity can end, each with its probability and with what runs
 * given that ending. Keeping them apart lets a fault or an exit skip what follows it. Immutable,
 * but its operations add to {@code parts}.
 *
 * @param ways by ending: {@link #DONE}, another constant, or the name of a fault
 */
record Run(Parts parts, Map<String, Way> ways) {
  // No XML name holds a space, so no fault is called like one of these.
  static final String DONE = " done";
  static final String EXIT = " exit";
  static final String RETHROW = " rethrow";
  static final String LOOP_LEFT = " left";

  record Way(double probability, int part) {}

  static Run of(Parts parts, int part) {
    return new Run(parts, Map.of(DONE, new Way(1, part)));
  }

  static Run ending(Parts parts, String ending) {
    return new Run(parts, Map.of(ending, new Way(1, Parts.NOTHING)));
  }

  /** One of several runs, with probabilities that sum to 1. */
  static Run oneOf(List<Run> runs, List<Double> probabilities) {
    Run all = runs.get(0).blank();
    for (int i = 0; i < runs.size(); i++) {
      double share = probabilities.get(i);
      runs.get(i).ways.forEach((end, way) -> all.put(end, share * way.probability, way.part));
    }
    return all;
  }

  /** This run with the given probability, and else {@code other}. */
  Run or(double probability, Run other) {
    return oneOf(List.of(this, other), List.of(probability, 1 - probability));
  }

  boolean alwaysCompletes() {
    return ways.size() == 1 && ways.containsKey(DONE);
  }

  boolean isNothing() {
    return alwaysCompletes() && part() == Parts.NOTHING;
  }

  /** What runs, however it ends. */
  int part() {
    Run merged = blank();
    ways.values().forEach(way -> merged.put(DONE, way.probability, way.part));
    return merged.ways.values().iterator().next().part;
  }

  /** Goes on from each ending with the run that {@code next} gives for it. */
  Run onEnding(Function<String, Run> next) {
    return combine(next, (first, second) -> parts.seq(first, second));
  }

  /** Goes on with {@code next} where this run completes. */
  Run then(Run next) {
    return onEnding(end -> end.equals(DONE) ? next : ending(parts, end));
  }

  /** Both runs side by side and in full. Where both break off, this one's ending counts. */
  Run beside(Run other) {
    return combine(other.inFull(), this::and);
  }

  /** Goes on with {@code other} however this run ends, and keeps a fault or an exit of this one. */
  Run thenAnyway(Run other) {
    return onEnding(other.inFull());
  }

  /** Given another run's ending: this run, which ends with that fault or exit if there is one. */
  private Function<String, Run> inFull() {
    Run whole = endingAs(DONE);
    return end -> end.equals(DONE) ? this : whole.endingAs(end);
  }

  Run endingAs(String ending) {
    return new Run(parts, Map.of(ending, new Way(1, part())));
  }

  Run renamed(String from, String to) {
    return onEnding(end -> ending(parts, end.equals(from) ? to : end));
  }

  /** {@code count} runs joined by an associative operation, in about log(count) steps. */
  Run times(int count, BinaryOperator<Run> join) {
    if (count < 2) {
      return count == 0 ? of(parts, Parts.NOTHING) : this;
    }
    Run half = times(count / 2, join);
    Run even = join.apply(half, half);
    return count % 2 == 0 ? even : join.apply(even, this);
  }

  /** Before each of at most {@code count} runs, goes on with {@code probability}. */
  Run loop(String element, double probability, int count) {
    if (alwaysCompletes()) {
      return of(parts, repeated(element, part(), probability, count));
    }
    Run round = or(probability, ending(parts, LOOP_LEFT));
    Way again = round.ways.get(DONE);
    if (again == null || count != Node.Loop.UNCOUNTED) {
      return round.times(count, Run::then).renamed(LOOP_LEFT, DONE);
    }
    // Without a count, the last round does not depend on how many came before.
    Run last = blank();
    round.ways.forEach((end, way) -> last.put(end, way.probability, way.part));
    last.ways.remove(DONE);
    double leaving = last.ways.values().stream().mapToDouble(Way::probability).sum();
    int size = last.ways.size();
    last.ways.replaceAll(
        (end, way) -> new Way(leaving > 0 ? way.probability / leaving : 1.0 / size, way.part));
    return of(parts, repeated(element, again.part, again.probability, count))
        .then(last)
        .renamed(LOOP_LEFT, DONE);
  }

  private int repeated(String element, int body, double probability, int count) {
    return count == 0 ? Parts.NOTHING : parts.loop(element, body, probability, count);
  }

  private Run combine(Function<String, Run> next, IntBinaryOperator join) {
    Run all = blank();
    ways.forEach(
        (end, first) ->
            next.apply(end)
                .ways
                .forEach(
                    (last, second) ->
                        all.put(
                            last,
                            first.probability * second.probability,
                            join.applyAsInt(first.part, second.part))));
    return all;
  }

  private int and(int first, int second) {
    return first == Parts.NOTHING || second == Parts.NOTHING
        ? parts.seq(first, second)
        : parts.add(new Node.And(List.of(first, second)));
  }

  private Run blank() {
    return new Run(parts, new LinkedHashMap<>());
  }

  private void put(String ending, double probability, int part) {
    ways.merge(
        ending,
        new Way(probability, part),
        (a, b) ->
            new Way(
                a.probability + b.probability,
                a.part == b.part
                    ? a.part
                    : parts.xor(a.part, a.probability, b.part, b.probability)));
  }
}
