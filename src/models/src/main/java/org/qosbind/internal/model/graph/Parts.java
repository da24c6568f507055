package org.qosbind.internal.model.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;

/** Makes the parts of one composition. Not thread-safe. */
public final class Parts {
  /** The part that does nothing. */
  public static final int NOTHING = 0;

  private final Composition.Builder builder = Composition.builder();
  private final BitSet busy = new BitSet();
  private final Signals signals = new Signals();
  private final Set<String> cutting = new LinkedHashSet<>();

  public Parts() {
    builder.add(new Node.Seq(List.of()));
  }

  public int add(Node node) {
    int part = builder.add(node);
    boolean step = node instanceof Node.Call || node instanceof Node.Fixed;
    busy.set(part, step || node.children().stream().anyMatch(busy::get));
    signals.derive(part, node);
    if (node instanceof Node.Copies copies && copies.count() > 1) {
      noteCut(copies.body(), copies.body());
    }
    return part;
  }

  /** A part that does nothing but throw. */
  public int raise(Signal signal) {
    int part = add(new Node.Seq(List.of()));
    signals.set(part, Map.of(signal, 1.0));
    return part;
  }

  /** How often one run of the part throws each signal, on average. */
  public Map<Signal, Double> thrown(int part) {
    return signals.of(part);
  }

  /** The probability that a signal breaks off the part. */
  public double ending(int part) {
    return signals.ending(part);
  }

  /** The same part, without those signals that have been dealt with. */
  public int mute(int part, Predicate<Signal> handled) {
    Map<Signal, Double> left = new LinkedHashMap<>(thrown(part));
    if (!left.keySet().removeIf(handled)) {
      return part;
    }
    if (left.isEmpty() && !busy.get(part)) {
      return NOTHING;
    }
    int muted = add(new Node.Seq(List.of(part)));
    signals.set(muted, left);
    return muted;
  }

  /** The catchers of signals that can break off work in a parallel branch. */
  public Set<String> cuttingBranchesShort() {
    return cutting;
  }

  private void noteCut(int thrower, int sibling) {
    if (busy.get(sibling)) {
      thrown(thrower).keySet().stream().filter(Signal::ends).forEach(s -> cutting.add(s.catcher()));
    }
  }

  public int seq(int... parts) {
    List<Integer> children = Arrays.stream(parts).filter(p -> p != NOTHING).boxed().toList();
    if (children.size() < 2) {
      return children.isEmpty() ? NOTHING : children.get(0);
    }
    return add(new Node.Seq(children));
  }

  /** One of two parts, in the ratio of their weights; evenly where both weights are 0. */
  public int xor(int first, double firstWeight, int second, double secondWeight) {
    double total = firstWeight + secondWeight;
    List<Double> shares =
        total > 0 ? List.of(firstWeight / total, secondWeight / total) : List.of(0.5, 0.5);
    return add(new Node.Xor(List.of(first, second), shares));
  }

  /** Exactly {@code count} runs in a row. */
  int times(String element, int body, int count) {
    return loop(element, body, 1, count);
  }

  /** Runs in a row, until there are {@code count} or a signal breaks one off. */
  public int timesUnlessBroken(String element, int body, int count) {
    double broken = ending(body);
    return broken == 0 || count == 0
        ? times(element, body, count)
        : seq(body, loop(element, body, 1 - broken, count - 1));
  }

  int and(int first, int second) {
    noteCut(first, second);
    noteCut(second, first);
    return add(new Node.And(List.of(first, second)));
  }

  public int loop(String element, int body, double probability, int count) {
    if (isIdle(body)) {
      return NOTHING;
    }
    // Rounding must not turn a loop that is left very rarely into one that never ends.
    double most = count == Node.Loop.UNCOUNTED ? Math.nextDown(1.0) : 1;
    return add(new Node.Loop(element, body, Math.min(probability, most), count));
  }

  /** Whether nothing in the part has any QoS or throws. */
  boolean isIdle(int part) {
    return !busy.get(part) && thrown(part).isEmpty();
  }

  /** The composition under {@code root}, with Seq in Seq, And in And and Xor in Xor made flat. */
  public Composition build(int root) {
    List<Node> nodes = builder.build(root).nodes();
    int[] uses = new int[nodes.size()];
    boolean[] inlined = new boolean[nodes.size()];
    for (Node node : nodes) {
      for (int child : node.children()) {
        // A shared part stays whole, since copying its children could grow exponentially.
        inlined[child] = ++uses[child] == 1 && mergesInto(nodes.get(child), node);
      }
    }
    Composition.Builder flat = Composition.builder();
    for (int i = 0; i < nodes.size(); i++) {
      Node node = nodes.get(i);
      flat.add(inlined[i] || !isGroup(node) ? node : flatten(node, nodes, inlined));
    }
    return flat.build(nodes.size() - 1);
  }

  private static boolean isGroup(Node node) {
    return node instanceof Node.Seq || node instanceof Node.And || node instanceof Node.Xor;
  }

  private static boolean mergesInto(Node child, Node parent) {
    return isGroup(parent) && child.getClass().equals(parent.getClass());
  }

  private record Share(int part, double probability) {}

  private static Node flatten(Node group, List<Node> nodes, boolean[] inlined) {
    List<Integer> children = new ArrayList<>();
    List<Double> probabilities = new ArrayList<>();
    Deque<Share> open = new ArrayDeque<>();
    pushChildren(group, 1, open);
    while (!open.isEmpty()) {
      Share next = open.pop();
      if (inlined[next.part()]) {
        pushChildren(nodes.get(next.part()), next.probability(), open);
      } else {
        children.add(next.part());
        probabilities.add(next.probability());
      }
    }
    if (group instanceof Node.Xor) {
      return new Node.Xor(children, probabilities);
    }
    return group instanceof Node.And ? new Node.And(children) : new Node.Seq(children);
  }

  private static void pushChildren(Node group, double probability, Deque<Share> open) {
    for (int k = group.children().size() - 1; k >= 0; k--) {
      open.push(
          new Share(group.children().get(k), probability * Composition.expectedRuns(group, k)));
    }
  }
}
