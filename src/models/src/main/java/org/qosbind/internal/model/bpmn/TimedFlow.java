package org.qosbind.internal.model.bpmn;

import static org.qosbind.internal.model.graph.Parts.NOTHING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.bpmn.Divisions.Case;
import org.qosbind.internal.model.bpmn.Divisions.Lane;
import org.qosbind.internal.model.graph.Parts;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;

/**
 * A process as a stopwatch sees it: only the steps that take time, and of parallel branches first
 * what cannot overlap, in a row, and then the rest side by side. Not thread-safe.
 */
public final class TimedFlow {
  private final Parts parts = new Parts();
  private final Divisions divisions = new Divisions(parts);

  /** For each part of the outline. */
  private final int[] whole;

  /** The parts that have been taken out of parallel branches. */
  private final List<Integer> serial = new ArrayList<>();

  /**
   * Reads an outline, which is a process with all {@link Transactions#steps()}.
   *
   * @param transactions null if all branches overlap
   * @param timed what takes time in a step
   */
  public TimedFlow(
      Composition outline, @Nullable Transactions transactions, Function<Node, List<Node>> timed) {
    whole = new int[outline.nodes().size()];
    boolean[] beside = outline.within(Node::isParallel);
    List<List<Case>> cases = new ArrayList<>();
    for (int i = 0; i < whole.length; i++) {
      Node node = outline.nodes().get(i);
      String step = Transactions.step(node);
      whole[i] =
          step == null
              ? group(node)
              : parts.seq(timed.apply(node).stream().mapToInt(parts::add).toArray());
      if (transactions == null || !beside[i]) {
        cases.add(List.of());
      } else if (step != null) {
        cases.add(List.of(step(whole[i], transactions.at(step))));
      } else {
        cases.add(divisions.of(node, node.children().stream().map(cases::get).toList()));
        if (competes(node) && noteSerial(cases.get(i))) {
          whole[i] = divisions.whole(cases.get(i));
        }
      }
    }
  }

  private static Case step(int part, Transactions.@Nullable Pause pause) {
    return pause == null
        ? new Case(1, part, NOTHING, NOTHING, Lane.SAME)
        : new Case(1, NOTHING, NOTHING, part, pause.exclusive() ? Lane.EXCLUSIVE : Lane.FREE);
  }

  /** The same group, of the timed children. */
  private int group(Node node) {
    int[] busy = busy(node);
    if (busy.length == 0 || node instanceof Node.Seq) {
      return parts.seq(busy);
    } else if (node instanceof Node.Xor xor) {
      List<Integer> children = xor.children().stream().map(child -> whole[child]).toList();
      return parts.add(new Node.Xor(children, xor.probabilities()));
    } else if (node instanceof Node.Loop loop) {
      return parts.loop(loop.element(), busy[0], loop.probability(), loop.count());
    } else if (node instanceof Node.Copies copies) {
      return parts.add(new Node.Copies(busy[0], copies.count()));
    }
    return busy.length == 1
        ? busy[0]
        : parts.add(new Node.And(Arrays.stream(busy).boxed().toList()));
  }

  private int[] busy(Node node) {
    return node.children().stream().mapToInt(c -> whole[c]).filter(p -> p != NOTHING).toArray();
  }

  /** Whether it has several branches that take time. */
  private boolean competes(Node node) {
    return node instanceof Node.Copies copies
        ? copies.count() > 1
        : node instanceof Node.And && busy(node).length > 1;
  }

  private boolean noteSerial(List<Case> cases) {
    return serial.addAll(
        cases.stream()
            .flatMap(each -> Stream.of(each.same(), each.exclusive()))
            .filter(part -> part != NOTHING)
            .toList());
  }

  public boolean addsUp() {
    return !serial.isEmpty();
  }

  /** The steps in parallel branches that cannot overlap. */
  public List<String> addingUp() {
    return parts.build(parts.add(new Node.Seq(serial))).nodes().stream()
        .map(Transactions::step)
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  /** The flow, followed by these steps. */
  public Composition composition(List<Node> last) {
    int more = parts.seq(last.stream().mapToInt(parts::add).toArray());
    return parts.build(parts.seq(whole[whole.length - 1], more));
  }
}
