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
import org.qosbind.internal.model.bpmn.CallValues;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Qos;

/** Follows call activities to their processes, and plans none of them. For one use. */
final class Linker {
  /** A file in which to look for a called process, and the definition that it would be. */
  record Place(ModelFile file, Deployed definition) {}

  private final BiFunction<ModelFile, CallSite, List<Place>> search;
  private final Map<CallNode, ProcessSource> sources = new HashMap<>();
  private final Set<CallNode> waiting = new HashSet<>();
  private final Map<ProcessModel, ModelFile> homes = new HashMap<>();
  private final Map<ProcessModel, CallNode> nodes = new HashMap<>();
  private final Map<CallNode, List<Finding>> warnings = new HashMap<>();

  /** The nodes in the order in which they were found. */
  private final List<CallNode> order = new ArrayList<>();

  /** The {@link Plannable#leastValues} of the called processes that reach no recursion. */
  private final Map<CallNode, Qos> least = new HashMap<>();

  private Linker(BiFunction<ModelFile, CallSite, List<Place>> search) {
    this.search = search;
  }

  /**
   * The same files, in which each process knows those that it calls.
   *
   * @param search the files in which to look for the process that a file's call names
   */
  static List<ModelFile> link(
      List<ModelFile> files, BiFunction<ModelFile, CallSite, List<Place>> search) {
    Linker linker = new Linker(search);
    for (ModelFile file : files) {
      file.processes().forEach(process -> linker.homes.put(process, file));
      file.processes().stream()
          .filter(process -> process.isComposed() && (process.isToPlan() || process.statesGoals()))
          .forEach(linker::node);
    }
    for (int i = 0; i < linker.order.size(); i++) {
      CallNode caller = linker.order.get(i);
      caller.model().callSites().forEach(site -> linker.follow(caller, site));
    }
    linker.findWaits();
    linker.findLeastValues();
    linker.steer();
    return files.stream().map(file -> file.map(linker::linked)).toList();
  }

  private CallNode node(ProcessModel model) {
    return nodes.computeIfAbsent(
        model,
        key -> {
          ProcessSource source = Objects.requireNonNull(homes.get(model)).sources().get(model.id());
          CallNode node =
              new CallNode(
                  model, model.statesGoals() && (source == null || source.own().statesGoals()));
          order.add(node);
          if (source != null) {
            sources.put(node, source);
          }
          return node;
        });
  }

  private void follow(CallNode caller, CallSite site) {
    boolean named = !site.key().isEmpty() && !site.isDynamic();
    ModelFile home = Objects.requireNonNull(homes.get(caller.model()));
    List<Place> places = named ? search.apply(home, site) : List.of();
    List<ProcessModel> found = named(places, site.key());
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
      caller.definitions.put(site, places.get(0).definition);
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
    order.stream().filter(CallNode::waits).forEach(waiting::add);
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
          least.put(node, node.model().plannable().withCalls(leastOf(node.callees)).leastValues());
        }
      }
    } while (open.removeAll(least.keySet()));
  }

  /**
   * All trees are read from the processes as their files state them, and then take their places.
   */
  private void steer() {
    Map<CallNode, Steering.Result> trees = new HashMap<>();
    for (CallNode node : order) {
      ProcessSource source = sources.get(node);
      if (source != null && node.model().statesGoals()) {
        trees.put(node, new Steering(node, source, sources::get, this::objections).result());
      }
    }
    trees.forEach(
        (node, tree) -> {
          node.become(tree.model(), tree.callees());
          node.noteWaits(waiting);
        });
  }

  /** What the calls that a tree does not steer will bring, once they have their values. */
  private List<Finding> objections(Steering.Result tree) {
    CallNode trial = new CallNode(tree.model(), true);
    trial.callees.putAll(tree.callees());
    trial.noteWaits(waiting);
    return trial
        .mixedUnits()
        .map(cause -> List.of(tree.model().finding(cause)))
        .orElseGet(() -> trial.model().objectionsWith(leastOf(trial.callees)));
  }

  private Map<String, CallValues> leastOf(Map<CallSite, CallNode> callees) {
    Map<String, CallValues> values = new HashMap<>();
    callees.forEach(
        (site, callee) ->
            values.put(site.id(), CallValues.of(least.getOrDefault(callee, Qos.NONE))));
    return values;
  }

  private ProcessModel linked(ProcessModel model) {
    CallNode node = nodes.get(model);
    if (node == null || !node.model().isToPlan()) {
      return node == null ? model : node.model();
    }
    return node.model()
        .linked(
            node.callees.isEmpty() ? null : node,
            node.model().objectionsWith(leastOf(node.callees)),
            warnings.getOrDefault(node, List.of()));
  }

  private List<ProcessModel> named(List<Place> places, String id) {
    List<ProcessModel> found = new ArrayList<>();
    for (Place place : places) {
      ModelFile file = place.file;
      file.named(id).forEach(process -> homes.put(process, file));
      found.addAll(file.named(id));
    }
    return found;
  }
}
