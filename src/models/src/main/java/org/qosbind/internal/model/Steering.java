package org.qosbind.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.CallTree.Branch;
import org.qosbind.internal.model.bpmn.Inliner;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.Text;

/** Decides which calls one caller's goals steer, and reads it with those. For one use. */
final class Steering {
  /** Bounds the search for the calls that bring errors, in elements and candidates read. */
  private static final long MOST_WORK = 4_000_000;

  private static final int MOST_REASONS = 5;

  /**
   * A caller with the processes that it steers.
   *
   * @param callees those of the calls that are left, by path
   */
  record Result(ProcessModel model, Map<CallSite, CallNode> callees) {}

  private final CallNode root;
  private final ProcessSource source;
  private final Function<CallNode, @Nullable ProcessSource> sources;
  private final Function<Result, List<Finding>> objections;
  private final Map<CallNode, Boolean> leading = new HashMap<>();
  private final Set<Finding> warnings = new LinkedHashSet<>();

  /** Why calls are not steered, where that is no surprise. */
  private final Set<String> reasons = new LinkedHashSet<>();

  private List<Branch> accepted = List.of();
  private @Nullable Result best;
  private long elements;
  private long candidates;
  private long constraints;
  private long work;

  /** The {@code objections} are those that the values of the calls that are left would bring. */
  Steering(
      CallNode root,
      ProcessSource source,
      Function<CallNode, @Nullable ProcessSource> sources,
      Function<Result, List<Finding>> objections) {
    this.root = root;
    this.source = source;
    this.sources = sources;
    this.objections = objections;
  }

  Result result() {
    List<Branch> wanted = new ArrayList<>();
    elements = source.size();
    candidates = candidates(root);
    constraints = constraints(root);
    collect(root, "", new HashSet<>(Set.of(root)), wanted);
    admit(pruned(wanted));
    List<Branch> kept = pruned(accepted);
    Result tree = kept.size() == accepted.size() ? best : read(kept);
    if (tree == null || kept.isEmpty() || !errors(tree).isEmpty()) {
      return new Result(alone(), root.callees);
    }
    return new Result(
        tree.model.steering(root.model(), warningsOf(tree.model, kept)), tree.callees);
  }

  private void collect(CallNode caller, String prefix, Set<CallNode> path, List<Branch> found) {
    for (CallSite site : caller.model().callSites()) {
      CallNode callee = caller.callees.get(site);
      ProcessSource called = callee == null ? null : sources.apply(callee);
      String name = Text.quote(site.key());
      if (callee == null || called == null) {
        reasons.add(
            site.isDynamic()
                ? "an expression names the process of " + site.label()
                : "the process of " + site.label() + " is not known, or has mistakes");
      } else if (!steers(site, callee)) {
        reasons.add(whyApart(site));
      } else if (!leadsToTask(callee)) {
        reasons.add(name + " has no task with candidates to steer");
        explain(callee);
      } else if (path.contains(callee)) {
        leave(prefix, site, "the call is recursive.");
      } else if (!Inliner.isCallable(called.process())) {
        leave(prefix, site, "it has no start event that a call would take.");
      } else if (path.size() > InputLimits.CALL_DEPTH
          || elements + called.size() > InputLimits.TREE_ELEMENTS
          || candidates + candidates(callee) > InputLimits.CANDIDATES
          || constraints + constraints(callee) > InputLimits.CONSTRAINTS) {
        leave(prefix, site, "the processes are too many or too large to plan as one.");
      } else {
        elements += called.size();
        candidates += candidates(callee);
        constraints += constraints(callee);
        Branch branch = new Branch(prefix, site, callee, called, caller.definition(site));
        found.add(branch);
        path.add(callee);
        collect(callee, branch.prefix(), path, found);
        path.remove(callee);
      }
    }
  }

  /** Notes the calls that are kept apart in a process without tasks. */
  private void explain(CallNode passage) {
    passage.callees.forEach(
        (site, callee) -> {
          if (!steers(site, callee)) {
            reasons.add(whyApart(site));
          }
        });
  }

  private static String whyApart(CallSite site) {
    return site.steer() != null
        ? site.label() + " has qos.steer=false"
        : "%s has goals of its own, which it keeps unless %s has qos.steer=true"
            .formatted(Text.quote(site.key()), site.label());
  }

  private static boolean steers(CallSite site, CallNode callee) {
    Boolean stated = site.steer();
    return !site.id().isEmpty() && (stated == null ? !callee.hasOwnGoals() : stated);
  }

  private boolean leadsToTask(CallNode start) {
    return leading.computeIfAbsent(
        start,
        key ->
            start.reach(Steering::steers).stream()
                .anyMatch(node -> !node.model().boundTasks().isEmpty()));
  }

  private static int constraints(CallNode node) {
    return node.hasOwnGoals() ? node.model().goals().constraints().size() : 0;
  }

  private static long candidates(CallNode node) {
    return node.model().plannable().declared().tasks().stream()
        .mapToLong(task -> task.candidates().size())
        .sum();
  }

  private void leave(String prefix, CallSite site, String cause) {
    String message =
        "the goals of %s do not steer %s at %s, so it keeps its own policy: %s"
            .formatted(
                Text.quote(root.model().id()),
                Text.quote(site.key()),
                Text.quote(prefix + site.id()),
                cause);
    site.finding(message).addTo(warnings);
    reasons.add(Text.quote(site.key()) + " cannot be steered");
  }

  /** Those that lead to a bound task. */
  private static List<Branch> pruned(List<Branch> branches) {
    Set<String> needed = new HashSet<>();
    for (int i = branches.size() - 1; i >= 0; i--) {
      Branch branch = branches.get(i);
      if (needed.contains(branch.prefix()) || !branch.callee().model().boundTasks().isEmpty()) {
        needed.addAll(List.of(branch.prefix(), branch.within()));
      }
    }
    return branches.stream().filter(branch -> needed.contains(branch.prefix())).toList();
  }

  /** Accepts all of these that bring no error, and finds the others by halving. */
  private void admit(List<Branch> offered) {
    List<Branch> all = new ArrayList<>(accepted);
    Set<String> prefixes = new HashSet<>(Set.of(""));
    accepted.forEach(branch -> prefixes.add(branch.prefix()));
    for (Branch branch : offered) {
      if (prefixes.contains(branch.within())) {
        prefixes.add(branch.prefix());
        all.add(branch);
      }
    }
    List<Branch> fresh = all.subList(accepted.size(), all.size());
    if (fresh.isEmpty()) {
      return;
    }
    Result tree = read(all);
    List<Finding> errors = errors(tree);
    if (errors.isEmpty()) {
      accepted = all;
      best = tree;
    } else if (fresh.size() == 1 || work > MOST_WORK) {
      String cause = "planned as one, there would be an error: " + errors.get(0);
      fresh.forEach(branch -> leave(branch.within(), branch.site(), cause));
    } else {
      admit(fresh.subList(0, fresh.size() / 2));
      admit(fresh.subList(fresh.size() / 2, fresh.size()));
    }
  }

  private List<Finding> errors(Result tree) {
    return tree.model.isComposed() ? objections.apply(tree) : tree.model.errors();
  }

  private Result read(List<Branch> branches) {
    work += source.size() + candidates(root);
    ProcessModel model = new CallTree(source, branches).read();
    Map<String, CallNode> byPath = new HashMap<>();
    root.callees.forEach((site, callee) -> byPath.put(site.id(), callee));
    for (Branch branch : branches) {
      work += branch.source().size() + candidates(branch.callee());
      branch.callee().callees.forEach((site, to) -> byPath.put(branch.prefix() + site.id(), to));
    }
    Map<CallSite, CallNode> callees = new LinkedHashMap<>();
    model.callSites().stream()
        .filter(site -> byPath.containsKey(site.id()))
        .forEach(site -> callees.put(site, requireNonNull(byPath.get(site.id()))));
    return new Result(model, callees);
  }

  /** The caller's own, and those of the tree that no called process reports by itself. */
  private List<Finding> warningsOf(ProcessModel tree, List<Branch> branches) {
    Set<Finding> theirs = new HashSet<>();
    branches.stream()
        .map(branch -> branch.callee().model())
        .distinct()
        .filter(ProcessModel::isToPlan)
        .forEach(model -> model.warnings().forEach(warning -> theirs.add(place(warning))));
    Set<Finding> all = new LinkedHashSet<>(ownWarnings());
    tree.warnings().stream().filter(warning -> !theirs.contains(place(warning))).forEach(all::add);
    all.addAll(warnings);
    return List.copyOf(all);
  }

  /** A message may name elements, and does so by their paths within a tree. */
  private static Finding place(Finding warning) {
    return new Finding(warning.file(), warning.element(), warning.property(), "");
  }

  private List<Finding> ownWarnings() {
    return root.model().warnings().stream()
        .filter(warning -> !warning.message().equals(ProcessReader.NOTHING_TO_PLAN))
        .toList();
  }

  private ProcessModel alone() {
    ProcessModel model = root.model();
    List<Finding> all = new ArrayList<>(ownWarnings());
    if (model.boundTasks().isEmpty()) {
      List<String> causes = new ArrayList<>(List.of("no task has candidates"));
      reasons.stream().limit(MOST_REASONS).forEach(causes::add);
      all.add(model.finding("its goals steer nothing: " + String.join("; ", causes) + "."));
    }
    all.addAll(warnings);
    return model.withWarnings(all);
  }
}
