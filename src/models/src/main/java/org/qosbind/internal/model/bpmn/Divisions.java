package org.qosbind.internal.model.bpmn;

import static org.qosbind.internal.model.graph.Parts.NOTHING;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.qosbind.internal.model.graph.Parts;
import org.qosbind.internal.problem.Node;

/**
 * Divides parts into what can overlap with a parallel branch and what cannot. Not thread-safe.
 *
 * <p>A choice can change that division, so a part has a list of cases. Beyond {@link #MOST_CASES},
 * and in loops, the pieces of a case are drawn independently. That keeps the mean of each piece.
 */
final class Divisions {
  private static final int MOST_CASES = 8;

  /** The transaction in which a step runs. Of two branches, the later constant goes on. */
  enum Lane {
    /** The one that reaches the part. */
    SAME,
    /** One that runs beside all others. */
    FREE,
    /** An exclusive job. */
    EXCLUSIVE
  }

  /** One way in which a part can run: its piece in each lane, and the lane in which it ends. */
  record Case(double probability, int same, int exclusive, int free, Lane exit) {
    Case times(double factor) {
      return new Case(probability * factor, same, exclusive, free, exit);
    }
  }

  static final Case IDLE = new Case(1, NOTHING, NOTHING, NOTHING, Lane.SAME);

  private static final List<ToIntFunction<Case>> PIECES =
      List.of(Case::same, Case::exclusive, Case::free);

  private final Parts parts;

  Divisions(Parts parts) {
    this.parts = parts;
  }

  /** The cases of a part that is no step, from those of its children. */
  List<Case> of(Node node, List<List<Case>> children) {
    if (node instanceof Node.Xor xor) {
      List<Case> all = new ArrayList<>();
      for (int k = 0; k < children.size(); k++) {
        double probability = xor.probabilities().get(k);
        children.get(k).forEach(each -> all.add(each.times(probability)));
      }
      return merged(all, all.size() > MOST_CASES);
    } else if (node instanceof Node.Loop loop) {
      return loop(loop, children.get(0));
    } else if (node instanceof Node.Copies copies) {
      return copies(copies.count(), children.get(0));
    }
    List<Case> all = List.of(IDLE);
    for (List<Case> child : children) {
      all = pairs(all, child, node instanceof Node.And ? this::beside : this::inRow);
    }
    return all;
  }

  /** The part as a whole, where nothing runs beside it. */
  int whole(List<Case> cases) {
    return choice(cases, each -> parts.seq(each.same, each.exclusive, each.free));
  }

  private List<Case> pairs(List<Case> first, List<Case> second, BinaryOperator<Case> both) {
    boolean many = first.size() * second.size() > MOST_CASES;
    List<Case> seconds = merged(second, many);
    List<Case> all = new ArrayList<>();
    merged(first, many).forEach(a -> seconds.forEach(b -> all.add(both.apply(a, b))));
    return merged(all, false);
  }

  private Case inRow(Case first, Case next) {
    Case second = entered(next, first.exit);
    return new Case(
        first.probability * second.probability,
        parts.seq(first.same, second.same),
        parts.seq(first.exclusive, second.exclusive),
        parts.seq(first.free, second.free),
        second.exit);
  }

  private Case beside(Case a, Case b) {
    return new Case(
        a.probability * b.probability,
        parts.seq(a.same, b.same),
        parts.seq(a.exclusive, b.exclusive),
        a.free == NOTHING || b.free == NOTHING
            ? parts.seq(a.free, b.free)
            : parts.add(new Node.And(List.of(a.free, b.free))),
        a.exit.compareTo(b.exit) > 0 ? a.exit : b.exit);
  }

  /** The same case, where the transaction that reaches it is in this lane. */
  private Case entered(Case of, Lane lane) {
    Lane exit = of.exit == Lane.SAME ? lane : of.exit;
    return switch (lane) {
      case SAME -> of;
      case FREE ->
          new Case(of.probability, NOTHING, of.exclusive, parts.seq(of.same, of.free), exit);
      case EXCLUSIVE ->
          new Case(of.probability, NOTHING, parts.seq(of.same, of.exclusive), of.free, exit);
    };
  }

  /** Only the first round starts in the transaction that reaches the loop. */
  private List<Case> loop(Node.Loop loop, List<Case> body) {
    Case round = mixed(body);
    if (loop.count() == 0 || body.stream().allMatch(each -> each.exit == Lane.SAME)) {
      return List.of(rounds(loop, round, loop.count()));
    }
    int left = loop.count() == Node.Loop.UNCOUNTED ? loop.count() : loop.count() - 1;
    Case later = left == 0 ? IDLE : rounds(loop, entered(round, round.exit), left);
    List<Case> all = new ArrayList<>();
    body.forEach(first -> all.add(inRow(first, later).times(loop.probability())));
    if (loop.probability() < 1) {
      all.add(IDLE.times(1 - loop.probability()));
    }
    return merged(all, all.size() > MOST_CASES);
  }

  private Case rounds(Node.Loop loop, Case round, int count) {
    return new Case(
        1,
        parts.loop(loop.element(), round.same, loop.probability(), count),
        parts.loop(loop.element(), round.exclusive, loop.probability(), count),
        parts.loop(loop.element(), round.free, loop.probability(), count),
        Lane.SAME);
  }

  private List<Case> copies(int count, List<Case> body) {
    if (count == 1) {
      return body;
    }
    Case one = mixed(body);
    return List.of(
        new Case(
            1,
            parts.loop("", one.same, 1, count),
            parts.loop("", one.exclusive, 1, count),
            one.free == NOTHING ? NOTHING : parts.add(new Node.Copies(one.free, count)),
            count == 0 ? Lane.SAME : one.exit));
  }

  /** Makes one case of those with the same exit, where that loses nothing or is {@code forced}. */
  private List<Case> merged(List<Case> cases, boolean forced) {
    if (cases.size() == 1) {
      return cases;
    }
    Map<Lane, List<Case>> byExit = new EnumMap<>(Lane.class);
    cases.forEach(each -> byExit.computeIfAbsent(each.exit, exit -> new ArrayList<>()).add(each));
    return byExit.values().stream()
        .flatMap(group -> forced || differing(group) < 2 ? Stream.of(mixed(group)) : group.stream())
        .toList();
  }

  private static long differing(List<Case> cases) {
    return PIECES.stream().filter(of -> cases.stream().mapToInt(of).distinct().count() > 1).count();
  }

  /** One case for all, with the exit of the likeliest. */
  private Case mixed(List<Case> cases) {
    return new Case(
        cases.stream().mapToDouble(Case::probability).sum(),
        choice(cases, Case::same),
        choice(cases, Case::exclusive),
        choice(cases, Case::free),
        cases.stream().max(Comparator.comparingDouble(Case::probability)).orElseThrow().exit);
  }

  private int choice(List<Case> cases, ToIntFunction<Case> piece) {
    double total = cases.stream().mapToDouble(Case::probability).sum();
    Map<Integer, Double> shares = new LinkedHashMap<>();
    for (Case each : cases) {
      double share = total > 0 ? each.probability / total : 1.0 / cases.size();
      shares.merge(piece.applyAsInt(each), share, Double::sum);
    }
    List<Integer> children = List.copyOf(shares.keySet());
    return children.size() == 1
        ? children.get(0)
        : parts.add(new Node.Xor(children, List.copyOf(shares.values())));
  }
}
