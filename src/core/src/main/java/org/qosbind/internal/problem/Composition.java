package org.qosbind.internal.problem;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The control flow of one process instance.
 *
 * <p>Children stand before their parents and the root is last, so every walk is a plain loop and no
 * depth of nesting overflows the stack. A part may have several parents; each use is a run of its
 * own. That sharing lets any Markov chain of choices be written exactly, in polynomial size.
 *
 * @param timed the flow as the response time sees it, where that differs: with branches in a row
 *     that cannot overlap, and with measured steps. It calls each task as often
 * @param parts by name, one run of each called process that has constraints of its own
 */
public record Composition(
    List<Node> nodes, @Nullable Composition timed, Map<String, Composition> parts) {
  public Composition(List<Node> nodes, @Nullable Composition timed) {
    this(nodes, timed, Map.of());
  }

  public Composition(List<Node> nodes) {
    this(nodes, null);
  }

  public Composition {
    nodes = List.copyOf(nodes);
    parts = Map.copyOf(parts);
    if (nodes.isEmpty()) {
      throw new IllegalArgumentException("A composition needs a root");
    }
  }

  public static Builder builder() {
    return new Builder();
  }

  /** The composition over which this attribute aggregates. */
  public Composition of(Attribute attribute) {
    return timed != null && attribute.equals(Attribute.RESPONSE_TIME) ? timed : this;
  }

  /** That to which the constraint applies. Within a part, that is the part itself. */
  public Composition of(Constraint constraint) {
    return parts.getOrDefault(constraint.part(), this);
  }

  public boolean hasParallelParts() {
    for (Node node : nodes) {
      if (node.isParallel()) {
        return true;
      }
    }
    return false;
  }

  /** For each part, whether it is of this kind or lies within one that is. */
  public boolean[] within(Predicate<Node> kind) {
    boolean[] within = new boolean[nodes.size()];
    for (int i = root(); i >= 0; i--) {
      within[i] |= kind.test(nodes.get(i));
      for (int child : nodes.get(i).children()) {
        within[child] |= within[i];
      }
    }
    return within;
  }

  public int root() {
    return nodes.size() - 1;
  }

  /** Expected runs per instance, for each part. */
  public double[] runs() {
    double[] runs = new double[nodes.size()];
    runs[root()] = 1;
    for (int i = root(); i >= 0; i--) {
      Node node = nodes.get(i);
      List<Integer> children = node.children();
      for (int k = 0; k < children.size(); k++) {
        runs[children.get(k)] += runs[i] * expectedRuns(node, k);
      }
    }
    return runs;
  }

  /** Expected calls per instance, for each task that some route reaches. */
  public Map<String, Double> visits() {
    double[] runs = runs();
    Map<String, Double> visits = new LinkedHashMap<>();
    for (int i = 0; i < runs.length; i++) {
      if (nodes.get(i) instanceof Node.Call call) {
        visits.merge(call.task(), runs[i], Double::sum);
      }
    }
    return visits;
  }

  /** How often a part's child runs, on average, for one run of the part. */
  public static double expectedRuns(Node parent, int child) {
    if (parent instanceof Node.Xor xor) {
      return xor.probabilities().get(child);
    }
    if (parent instanceof Node.Loop loop) {
      return loop.expectedRuns();
    }
    return parent instanceof Node.Copies copies ? copies.count() : 1;
  }

  /** Collects parts, children first. Not thread-safe. */
  public static final class Builder {
    private final List<Node> nodes = new ArrayList<>();

    private Builder() {}

    /** Adds a part whose children were added before, and returns its index. */
    public int add(Node node) {
      for (int child : node.children()) {
        if (child < 0 || child >= nodes.size()) {
          throw new IllegalArgumentException("Unknown child " + child + " in " + node);
        }
      }
      nodes.add(node);
      return nodes.size() - 1;
    }

    /** The composition under {@code root}, without the parts that it does not use. */
    public Composition build(int root) {
      boolean[] used = new boolean[root + 1];
      used[root] = true;
      for (int i = root; i >= 0; i--) {
        if (used[i]) {
          nodes.get(i).children().forEach(child -> used[child] = true);
        }
      }
      int[] moved = new int[root + 1];
      List<Node> kept = new ArrayList<>();
      for (int i = 0; i <= root; i++) {
        if (used[i]) {
          moved[i] = kept.size();
          kept.add(renumber(nodes.get(i), moved));
        }
      }
      return new Composition(kept);
    }

    private static Node renumber(Node node, int[] moved) {
      List<Integer> children = node.children().stream().map(child -> moved[child]).toList();
      if (node instanceof Node.Seq) {
        return new Node.Seq(children);
      } else if (node instanceof Node.And) {
        return new Node.And(children);
      } else if (node instanceof Node.Xor xor) {
        return new Node.Xor(children, xor.probabilities());
      } else if (node instanceof Node.Loop loop) {
        return new Node.Loop(loop.element(), children.get(0), loop.probability(), loop.count());
      } else if (node instanceof Node.Copies copies) {
        return new Node.Copies(children.get(0), copies.count());
      }
      return node;
    }
  }
}
