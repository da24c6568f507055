package org.qosbind.internal.model.graph;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.qosbind.internal.model.graph.Vertex.Kind;

/**
 * The loop that an annotated flow belongs to.
 *
 * @param flow the annotated flow
 * @param back the edge that closes the loop: that flow, or one that follows it
 * @param decider the choice that decides on another round
 * @param staying the decider's edges that lead to the flow
 * @param testsFirst whether no work comes before the decider, as in a while loop
 * @param size the number of vertices in the loop
 */
record Cycle(
    Edge flow, Edge back, Vertex decider, List<Edge> staying, boolean testsFirst, int size) {

  /** The loop of {@code flow}, if the flow leads back and a choice before it can leave the loop. */
  static Optional<Cycle> of(Edge flow, FlowOrder flowOrder) {
    return ahead(flow, edge -> true)
        .filter(edge -> edge.back && flowOrder.isUnder(flow.from, edge.to))
        .findFirst()
        .flatMap(back -> of(flow, back, flowOrder));
  }

  private static Optional<Cycle> of(Edge flow, Edge back, FlowOrder flowOrder) {
    Vertex head = back.to;
    Set<Vertex> loop = flowOrder.between(head, back.from, edge -> true);
    Set<Vertex> round = flowOrder.between(head, back.from, edge -> !edge.back);
    Set<Vertex> before = flowOrder.between(head, flow.from, edge -> !edge.back);
    Predicate<Edge> stays = edge -> edge.equals(flow) || (!edge.back && before.contains(edge.to));
    Predicate<Edge> leaves = edge -> !loop.contains(edge.to);
    // A way that can only come back to the same head is no exit.
    Set<Vertex> returning = new HashSet<>();
    head.in.stream()
        .filter(edge -> edge.back)
        .forEach(edge -> returning.addAll(flowOrder.between(head, edge.from, any -> true)));
    Predicate<Edge> exits =
        leaves.and(edge -> ahead(edge, any -> true).anyMatch(e -> !returning.contains(e.to)));
    Predicate<Edge> strays = edge -> !edge.back && !round.contains(edge.to);
    List<Vertex> choices =
        Stream.iterate(flow.from, v -> v.rank > 0 && loop.contains(v), flowOrder::dominator)
            .filter(Vertex::isChoice)
            .toList();
    // An event that may break off the body does not decide on its rounds; one that repeats it does.
    List<Vertex> deliberate =
        choices.stream()
            .filter(
                v -> v.kind == Kind.CHOICE || v.out.stream().filter(stays).allMatch(e -> e.rare))
            .toList();
    // Where two loops overlap, the flow's own choice decides, though its other ways leave the loop
    // only at a later choice, which belongs to the other loop.
    boolean leavesLater =
        deliberate.contains(flow.from)
            && flow.from.out.stream()
                .filter(strays)
                .flatMap(edge -> ahead(edge, strays.and(leaves.negate())))
                .anyMatch(edge -> edge.from.kind == Kind.CHOICE && leaves.test(edge));
    Optional<Vertex> decider =
        leavesLater
            ? Optional.of(flow.from)
            : firstWith(deliberate, exits)
                .or(() -> flow.back ? firstWith(choices, leaves.or(strays)) : Optional.empty());
    return decider
        .filter(choice -> choice.out.stream().anyMatch(stays))
        .filter(choice -> !choice.out.stream().allMatch(stays))
        .map(
            choice ->
                new Cycle(
                    flow,
                    back,
                    choice,
                    choice.out.stream().filter(stays).toList(),
                    flowOrder.between(head, choice, e -> !e.back).stream().noneMatch(v -> v.work),
                    loop.size()));
  }

  private static Optional<Vertex> firstWith(List<Vertex> choices, Predicate<Edge> wayOut) {
    return choices.stream().filter(choice -> choice.out.stream().anyMatch(wayOut)).findFirst();
  }

  /** This edge and those after it, nearest first, going on only over followed forward edges. */
  private static Stream<Edge> ahead(Edge first, Predicate<Edge> follow) {
    Deque<Edge> open = new ArrayDeque<>();
    Set<Vertex> seen = new HashSet<>();
    return Stream.iterate(
            Optional.of(first),
            Optional::isPresent,
            last -> {
              Edge edge = last.orElseThrow();
              if (!edge.back && follow.test(edge) && seen.add(edge.to)) {
                open.addAll(edge.to.out);
              }
              return Optional.ofNullable(open.poll());
            })
        .map(Optional::orElseThrow);
  }
}
