package org.qosbind.internal.model.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qosbind.internal.model.graph.Vertex.Kind;

/**
 * Rewrites parallel flows that do not form nested blocks into ones that do. No change makes a step
 * run less often or an instance end sooner, and each comes with a warning.
 */
final class BlockApproximation {
  private static final int MOST_NAMES = 12;

  private final FlowGraph graph;
  private final Reducer reducer;
  private final List<Vertex> forks = new ArrayList<>();

  BlockApproximation(FlowGraph graph, Reducer reducer) {
    this.graph = graph;
    this.reducer = reducer;
    graph.vertices.stream()
        .filter(BlockApproximation::isFork)
        .sorted(Vertex.FLOW_ORDER)
        .forEach(forks::add);
  }

  /**
   * Makes one change. Later forks go first, as they may be what keeps earlier ones from reducing.
   */
  void simplify() {
    for (int i = forks.size() - 1; i >= 0; i--) {
      Vertex fork = forks.get(i);
      if (!isFork(fork)) {
        forks.remove(i);
      } else if (awaitEarlyEnd(fork) || awaitSideBranch(fork) || serialise(fork)) {
        return;
      }
    }
    replace(graph.start, UnstructuredRegion.whole(graph));
  }

  private static boolean isFork(Vertex vertex) {
    return vertex.kind == Kind.FORK && vertex.out.size() > 1;
  }

  /**
   * Leads a branch that may end early to its join instead, and lets the join end the token with
   * that probability.
   */
  private boolean awaitEarlyEnd(Vertex fork) {
    for (Edge branch : fork.out) {
      Vertex choice = branch.to;
      Edge ending = choice.edgeTo.get(graph.end);
      boolean free = choice.isState() && choice.heldBy == null && choice.in.size() == 1;
      if (ending == null || !free || choice.out.size() != 2) {
        continue;
      }
      Edge going = choice.out.stream().filter(e -> !e.equals(ending)).findAny().orElseThrow();
      if (going.to.isState() && going.to.feedsJoin() && going.to.in.size() == 1) {
        Vertex join = going.to.firstOut().to;
        if (join.awaited == null) {
          join.fires *= going.probability;
        } else {
          join.awaited.limit(going.probability);
        }
        if (join.awaited == null || !graph.parts.isIdle(ending.part)) {
          warn(
              fork,
              "a branch can end before '" + join.element + "' joins it, so the longest route");
        }
        ending.remove();
        reducer.connect(choice, going.to, ending.probability, ending.part, "");
        return true;
      }
    }
    return false;
  }

  /** Puts a branch that no join waits for in parallel with the fork's first other branch. */
  private boolean awaitSideBranch(Vertex fork) {
    Edge side = fork.edgeTo.get(graph.end);
    if (side == null) {
      return false;
    }
    side.remove();
    if (!graph.parts.isIdle(side.part)) {
      fork.firstOut().part = graph.parts.and(fork.firstOut().part, side.part);
      warn(fork, "a branch from here ends on its own. The plan waits for it, so the time");
    }
    reducer.touch(fork);
    return true;
  }

  private boolean serialise(Vertex fork) {
    UnstructuredRegion region = UnstructuredRegion.behind(fork, graph).orElse(null);
    if (region != null) {
      replace(fork, region);
    }
    return region != null;
  }

  private void replace(Vertex entry, UnstructuredRegion region) {
    Set<String> names =
        region.members().stream()
            .filter(v -> v.kind == Kind.FORK || v.kind == Kind.JOIN || v.heldBy != null)
            .map(v -> "'" + v.element + "'")
            .collect(Collectors.toCollection(TreeSet::new));
    String listed =
        Stream.concat(
                names.stream().limit(MOST_NAMES),
                names.size() > MOST_NAMES ? Stream.of("and more") : Stream.empty())
            .collect(Collectors.joining(", "));
    warn(
        entry,
        "the flows around "
            + listed
            + " do not form nested blocks. The plan counts their steps one after the other, so the"
            + " result");
    int part = region.inSequence();
    region.exit().fires *= region.passing();
    region.members().forEach(reducer::takeEdges);
    entry.part = Parts.NOTHING;
    reducer.connect(entry, region.exit(), 1, part, "");
  }

  private void warn(Vertex vertex, String what) {
    graph.remarks.warning(vertex.element, "", what + " is an upper bound");
  }
}
