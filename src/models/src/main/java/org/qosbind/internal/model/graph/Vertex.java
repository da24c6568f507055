package org.qosbind.internal.model.graph;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A place in a {@link FlowGraph} that tokens pass. */
public final class Vertex {

  /** What a vertex does with tokens. All but joins let each token in as it comes. */
  public enum Kind {
    /** Has at most one way on. */
    STEP,
    /** Sends a token along one of its edges. */
    CHOICE,
    /** A choice between the normal way on and rare events. */
    INTERRUPTION,
    /** Sends a token along each of its edges. */
    FORK,
    /** Waits for a token on each edge. */
    JOIN,
    /** Waits for those tokens of a fork that can still come, and passes one on if any does. */
    INCLUSIVE_JOIN,
    /** Where all tokens end. */
    END
  }

  static final Comparator<Vertex> FLOW_ORDER =
      Comparator.<Vertex>comparingInt(v -> v.rank).thenComparingInt(v -> v.id);

  final int id;
  final String element;
  final Set<Edge> in = new LinkedHashSet<>();
  final Set<Edge> out = new LinkedHashSet<>();
  Kind kind;

  /** What runs on each visit. */
  int part = Parts.NOTHING;

  /** Whether users would call this work, and so part of a loop's body. */
  boolean work;

  /** The place in an order in which only flows that go back lead to a lower rank. */
  int rank;

  /** The edge to each target, among those that later edges may be merged into. */
  final Map<Vertex, Edge> edgeTo = new HashMap<>();

  int edgesFromForks;

  /** For a join: the probability that no awaited token has ended on its way. */
  double fires = 1;

  /** For a join that needs only one of its tokens. */
  @Nullable AwaitedTokens awaited;

  // For a fork: see FlowGraph.addInclusiveFork.
  double entered = 1;
  double sends = 1;

  /** The counted loop that needs this vertex to stay until the loop is reduced. */
  @Nullable CountedLoop heldBy;

  Vertex(int id, String element, Kind kind) {
    this.id = id;
    this.element = element;
    this.kind = kind;
  }

  /** The probability that a token goes on from here once the awaited ones are in. */
  double passes() {
    return awaited == null ? fires : fires * awaited.any();
  }

  /** Whether this is a state of a Markov chain: one token in, one token out. */
  boolean isState() {
    return kind == Kind.STEP || isChoice();
  }

  boolean isChoice() {
    return kind == Kind.CHOICE || kind == Kind.INTERRUPTION;
  }

  /** Whether this stands for one of the ways into a join. */
  boolean feedsJoin() {
    return out.size() == 1 && firstOut().to.kind == Kind.JOIN;
  }

  Edge firstIn() {
    return in.iterator().next();
  }

  Edge firstOut() {
    return out.iterator().next();
  }
}
