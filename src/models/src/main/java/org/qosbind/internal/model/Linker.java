package org.qosbind.internal.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Qos;

/** Follows call activities to their processes, and plans none of them. For one use. */
final class Linker {
  private final BiFunction<ModelFile, CallSite, List<ModelFile>> search;
  private final Map<ProcessModel, ModelFile> homes = new HashMap<>();
  private final Map<ProcessModel, CallNode> nodes = new HashMap<>();
  private final Map<CallNode, List<Finding>> warnings = new HashMap<>();

  /** The nodes in the order in which they were found. */
  private final List<CallNode> order = new ArrayList<>();

  /** The {@link Plannable#leastValues} of the called processes that reach no recursion. */
  private final Map<CallNode, Qos> least = new HashMap<>();

  private Linker(BiFunction<ModelFile, CallSite, List<ModelFile>> search) {
    this.search = search;
  }

  /**
   * The same files, in which each process knows those that it calls.
   *
   * @param search the files in which to look for the process that a file's call names
   */
  static List<ModelFile> link(
      List<ModelFile> files, BiFunction<ModelFile, CallSite, List<ModelFile>> search) {
    Linker linker = new Linker(search);
    for (ModelFile file : files) {
      file.processes().forEach(process -> linker.homes.put(process, file));
      file.toPlan().stream().filter(ProcessModel::isComposed).forEach(linker::node);
    }
    for (int i = 0; i < linker.order.size(); i++) {
      CallNode caller = linker.order.get(i);
      caller.model().callSites().forEach(site -> linker.follow(caller, site));
    }
    linker.findWaits();
    linker.findLeastValues();
    return files.stream().map(file -> file.map(linker::linked)).toList();
  }

  private CallNode node(ProcessModel model) {
    return nodes.computeIfAbsent(
        model,
        key -> {
          order.add(new CallNode(model));
          return order.get(order.size() - 1);
        });
  }

  private void follow(CallNode caller, CallSite site) {
    boolean named = !site.key().isEmpty() && !site.isDynamic();
    List<ProcessModel> found = named ? find(caller.model(), site) : List.of();
    String name = Text.quote(site.key());
    String cause;
    if (found.size() > 1) {
      String files =
          found.stream().limit(5).map(ProcessModel::file).collect(Collectors.joining(", "));
      cause = "several processes have the id " + name + " (in " + files + ")";
    } else if (found.isEmpty()) {
      cause = "the called process " + (site.key().isEmpty() ? "" : name + " ") + "is not known";
    } else if (!found.get(0).isComposed()) {
      cause = "the called process " + name + " has mistakes";
    } else {
      caller.callees.put(site, node(found.get(0)));
      return;
    }
    if (!found.isEmpty() || site.stated() == null) {
      warnings.computeIfAbsent(caller, key -> new ArrayList<>()).add(site.unresolved(cause));
    }
  }

  /** A process also waits if one that it calls does. */
  private void findWaits() {
    Map<CallNode, List<CallNode>> callers = new HashMap<>();
    for (CallNode caller : order) {
      caller
          .callees
          .values()
          .forEach(callee -> callers.computeIfAbsent(callee, key -> new ArrayList<>()).add(caller));
    }
    Set<CallNode> waiting =
        order.stream().filter(CallNode::waits).collect(Collectors.toCollection(HashSet::new));
    Deque<CallNode> open = new ArrayDeque<>(waiting);
    while (!open.isEmpty()) {
      callers.getOrDefault(open.remove(), List.of()).stream()
          .filter(waiting::add)
          .forEach(open::add);
    }
    order.forEach(node -> node.noteWaits(waiting));
  }

  /** Each pass takes the processes whose own calls all have their values. */
  private void findLeastValues() {
    Set<CallNode> open = new HashSet<>();
    order.forEach(caller -> open.addAll(caller.callees.values()));
    do {
      for (CallNode node : open) {
        if (least.keySet().containsAll(node.callees.values())) {
          least.put(node, node.model().plannable().withCalls(leastOfCalls(node)).leastValues());
        }
      }
    } while (open.removeAll(least.keySet()));
  }

  private Map<String, Qos> leastOfCalls(CallNode caller) {
    Map<String, Qos> values = new HashMap<>();
    caller.callees.forEach(
        (site, callee) -> values.put(site.id(), least.getOrDefault(callee, Qos.NONE)));
    return values;
  }

  private ProcessModel linked(ProcessModel model) {
    CallNode node = nodes.get(model);
    return node == null || model.callSites().isEmpty()
        ? model
        : node.model()
            .linked(
                node.callees.isEmpty() ? null : node,
                node.model().objectionsWith(leastOfCalls(node)),
                warnings.getOrDefault(node, List.of()));
  }

  private List<ProcessModel> find(ProcessModel caller, CallSite site) {
    return named(search.apply(Objects.requireNonNull(homes.get(caller)), site), site.key());
  }

  private List<ProcessModel> named(List<ModelFile> files, String id) {
    List<ProcessModel> found = new ArrayList<>();
    for (ModelFile file : files) {
      file.named(id).forEach(process -> homes.put(process, file));
      found.addAll(file.named(id));
    }
    return found;
  }
}
