package org.qosbind.internal.model.bpel;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/**
 * Writes steps that wait for one another as nested sequences and parallel blocks. Where no such
 * nest exists it adds waits, which never lowers visits or time.
 */
final class Precedence {
  private static final int DEEPEST = 200;

  /** In an order in which they can run. */
  private final List<Run> steps = new ArrayList<>();

  /** For each step, all steps that it waits for, directly or not. */
  private final List<BitSet> earlier = new ArrayList<>();

  private final Run nothing;
  private boolean bound;

  /**
   * Keeps the events that have work, and the order among them.
   *
   * @param order all events, each after those that it waits for
   */
  Precedence(List<Integer> order, List<List<Integer>> waits, Map<Integer, Run> work, Run nothing) {
    this.nothing = nothing;
    BitSet[] done = new BitSet[waits.size()];
    for (int event : order) {
      BitSet before = new BitSet();
      waits.get(event).forEach(other -> before.or(done[other]));
      Run step = work.get(event);
      if (step != null) {
        earlier.add((BitSet) before.clone());
        before.set(steps.size());
        steps.add(step);
      }
      done[event] = before;
    }
  }

  /** The events, each after those that it waits for; without those in or behind a cycle. */
  static List<Integer> sorted(List<List<Integer>> waits) {
    int[] open = waits.stream().mapToInt(List::size).toArray();
    List<List<Integer>> waiting = new ArrayList<>();
    waits.forEach(unused -> waiting.add(new ArrayList<>()));
    List<Integer> order = new ArrayList<>();
    for (int event = 0; event < open.length; event++) {
      for (int other : waits.get(event)) {
        waiting.get(other).add(event);
      }
      if (open[event] == 0) {
        order.add(event);
      }
    }
    for (int i = 0; i < order.size(); i++) {
      for (int next : waiting.get(order.get(i))) {
        if (--open[next] == 0) {
          order.add(next);
        }
      }
    }
    return order;
  }

  Run run() {
    BitSet all = new BitSet();
    all.set(0, steps.size());
    return nest(all, 0);
  }

  /** Whether {@link #run()} had to add waits. */
  boolean isBound() {
    return bound;
  }

  private Run nest(BitSet group, int depth) {
    if (group.cardinality() < 2 || depth > DEEPEST) {
      bound |= group.cardinality() > 1;
      return group.stream().mapToObj(steps::get).reduce(nothing, Run::thenAnyway);
    }
    List<BitSet> pieces = independent(group);
    BinaryOperator<Run> join = Run::beside;
    if (pieces.size() == 1) {
      join = Run::then;
      pieces = stages(group);
    }
    if (pieces.size() == 1) {
      bound = true;
      // A fault must not cut off a step that only an added wait puts behind it.
      join = Run::thenAnyway;
      pieces = levels(group);
    }
    Run all = nothing;
    for (BitSet piece : pieces) {
      all = join.apply(all, nest(piece, depth + 1));
    }
    return all;
  }

  /** The smallest parts of which none waits for another. */
  private List<BitSet> independent(BitSet group) {
    List<BitSet> pieces = new ArrayList<>();
    for (int step : group.stream().toArray()) {
      BitSet piece = new BitSet();
      piece.set(step);
      pieces.stream().filter(earlier.get(step)::intersects).forEach(piece::or);
      pieces.removeIf(piece::intersects);
      pieces.add(piece);
    }
    return pieces;
  }

  /** Cuts wherever all later steps wait for all earlier ones. */
  private List<BitSet> stages(BitSet group) {
    List<BitSet> stages = new ArrayList<>();
    BitSet head = (BitSet) group.clone();
    BitSet awaitedByTail = (BitSet) group.clone();
    BitSet stage = new BitSet();
    for (int step = group.length() - 1; step >= 0; step = group.previousSetBit(step - 1)) {
      stage.set(step);
      head.clear(step);
      awaitedByTail.and(earlier.get(step));
      if (awaitedByTail.equals(head)) {
        stages.add(0, stage);
        stage = new BitSet();
      }
    }
    return stages;
  }

  /** Groups the steps by the longest chain that they wait for. */
  private List<BitSet> levels(BitSet group) {
    List<BitSet> levels = new ArrayList<>();
    for (int step : group.stream().toArray()) {
      int level =
          IntStream.range(0, levels.size())
              .filter(i -> !levels.get(i).intersects(earlier.get(step)))
              .findFirst()
              .orElse(levels.size());
      if (level == levels.size()) {
        levels.add(new BitSet());
      }
      levels.get(level).set(step);
    }
    return levels;
  }
}
