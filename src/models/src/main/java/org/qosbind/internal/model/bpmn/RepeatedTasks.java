package org.qosbind.internal.model.bpmn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Site;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;

/** Finds the bound tasks whose failure makes the engine run a job again. */
public final class RepeatedTasks {
  /**
   * The transactions in which a part can end.
   *
   * @param same whether the one that reached it is among them
   * @param own the fewest runs of those that start within it; null if none does
   */
  private record Exit(boolean same, @Nullable JobRuns own) {
    static final Exit SAME = new Exit(true, null);

    JobRuns after(JobRuns entry) {
      if (own == null) {
        return entry;
      }
      return same ? own.orFewer(entry) : own;
    }

    Exit then(Exit next) {
      return next.same ? with(next, same) : next;
    }

    Exit with(Exit other, boolean stays) {
      return new Exit(stays, own == null ? other.own : new Exit(true, other.own).after(own));
    }
  }

  private RepeatedTasks() {}

  /**
   * The runs of each task that is always within a job, and whose failure fails that job.
   *
   * @param elements of the process, each before those within it
   * @param outline the process with all {@link Transactions#steps()}
   */
  public static Map<String, JobRuns> of(
      List<XmlElement> elements, Transactions transactions, Supplier<Composition> outline) {
    if (!transactions.repeatsJobs()) {
      return Map.of();
    }
    Map<String, JobRuns> runs = entries(outline.get(), transactions);
    runs.keySet().retainAll(failingTheirJobs(elements));
    return runs;
  }

  private static Set<String> failingTheirJobs(List<XmlElement> elements) {
    Set<String> guarded = new HashSet<>();
    elements.stream()
        .filter(event -> Bpmn.is(event, "boundaryEvent") && Bpmn.has(event, "error"))
        .forEach(event -> guarded.add(Bpmn.value(event, "attachedToRef")));
    Set<String> failing = new HashSet<>();
    for (XmlElement element : elements) {
      if (guarded.contains(Bpmn.id(element))) {
        Bpmn.children(element).stream()
            .filter(Bpmn::isFlowNode)
            .forEach(inner -> guarded.add(Bpmn.id(inner)));
      } else if (!Site.isExternal(element)
          && Stream.of("class", "delegateExpression", "expression")
              .anyMatch(way -> Annotated.extension(Site.implementer(element), way).isPresent())) {
        failing.add(Bpmn.id(element));
      }
    }
    return failing;
  }

  /** For each task, the fewest runs of any transaction that reaches it. */
  private static Map<String, JobRuns> entries(Composition outline, Transactions transactions) {
    List<Exit> exits = new ArrayList<>();
    outline.nodes().forEach(node -> exits.add(exit(node, exits, transactions)));
    Map<Integer, JobRuns> entries = new HashMap<>();
    Map<String, JobRuns> tasks = new HashMap<>();
    for (int i = outline.root(); i >= 0; i--) {
      Node node = outline.nodes().get(i);
      JobRuns entry = entries.getOrDefault(i, JobRuns.ONCE);
      if (node instanceof Node.Call call) {
        tasks.merge(call.task(), entry, JobRuns::orFewer);
      } else if (node instanceof Node.Loop) {
        entry = exits.get(i).after(entry).orFewer(entry);
      }
      for (int child : node.children()) {
        entries.merge(child, entry, JobRuns::orFewer);
        if (node instanceof Node.Seq) {
          entry = exits.get(child).after(entry);
        }
      }
    }
    return tasks;
  }

  private static Exit exit(Node node, List<Exit> exits, Transactions transactions) {
    String step = Transactions.step(node);
    if (step != null) {
      Transactions.Pause pause = transactions.at(step);
      return pause == null ? Exit.SAME : new Exit(false, pause.runs());
    }
    Stream<Exit> children = node.children().stream().map(exits::get);
    if (node instanceof Node.Seq) {
      return children.reduce(Exit.SAME, Exit::then);
    }
    boolean skipped = node instanceof Node.Loop loop && loop.probability() < 1;
    // After a join, the branch that comes last goes on.
    return children
        .reduce((a, b) -> a.with(b, node.isParallel() ? a.same && b.same : a.same || b.same))
        .map(exit -> new Exit(exit.same || skipped, exit.own))
        .orElse(Exit.SAME);
  }
}
