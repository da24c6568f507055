package org.qosbind.internal.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Annotation;
import org.qosbind.internal.model.annotation.Attributes;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.annotation.TaskAnnotations;
import org.qosbind.internal.model.bpmn.Bpmn;
import org.qosbind.internal.model.bpmn.Inliner;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

/** A caller and the processes that it steers, written as one process. For one reading. */
final class CallTree {
  /**
   * One place at which a process is called.
   *
   * @param within the prefix of the call activity's path
   */
  record Branch(
      String within, CallSite site, CallNode callee, ProcessSource source, Deployed definition) {
    String path() {
      return within + site.id();
    }

    /** What the paths of the called process's elements start with. */
    String prefix() {
      return path() + SteeredCall.SEPARATOR;
    }
  }

  private final ProcessSource caller;
  private final Map<String, Branch> byPrefix = new LinkedHashMap<>();
  private final Inliner inliner = new Inliner();
  private final XmlElement process;

  /** By prefix, the bound tasks that have been read. */
  private final Map<String, Map<String, TaskAnnotations>> tasks = new HashMap<>();

  private final Map<String, String> homes = new HashMap<>();

  /** Each of the {@code branches} comes after the one that it lies within. */
  CallTree(ProcessSource caller, List<Branch> branches) {
    this.caller = caller;
    branches.forEach(branch -> byPrefix.put(branch.prefix(), branch));
    Map<String, Map<String, XmlElement>> called = new HashMap<>();
    for (int i = branches.size() - 1; i >= 0; i--) {
      Branch branch = branches.get(i);
      XmlElement copy = copy(branch.source, branch.prefix(), called);
      called.computeIfAbsent(branch.within, key -> new HashMap<>()).put(branch.site.id(), copy);
    }
    process = copy(caller, "", called);
  }

  private XmlElement copy(
      ProcessSource source, String prefix, Map<String, Map<String, XmlElement>> called) {
    return inliner.copy(
        source.process(), prefix, source.eventCodes(), called.getOrDefault(prefix, Map.of()));
  }

  ProcessModel read() {
    return new ProcessReader(caller.file(), caller.catalog(), caller.overlay(), this)
        .read(
            Annotated.elementsUnder(process),
            caller.pools(),
            new HashSet<>(),
            inliner.eventCodes());
  }

  Collection<Branch> branches() {
    return byPrefix.values();
  }

  /** An element's annotations under its path. Findings name the place where they are written. */
  Annotated annotated(XmlElement copy, List<XmlElement> pools, Collection<Finding> errors) {
    Inliner.Origin origin = inliner.origin(copy);
    Branch branch = byPrefix.get(origin.prefix());
    ProcessSource source = branch == null ? caller : branch.source;
    Annotated own =
        Annotated.read(source.file(), origin.element(), pools, source.overlay(), errors);
    if (branch == null) {
      return own;
    }
    List<Annotation> annotations = new ArrayList<>();
    Map<String, String> properties = new LinkedHashMap<>();
    for (Annotation each : own.annotations()) {
      String value = (each.key() == Key.GROUP ? origin.prefix() : "") + each.value();
      // Every call takes the same start event.
      if (!origin.entry() || each.key() != Key.PROBABILITY) {
        annotations.add(new Annotation(each.key(), each.name(), value, each.location()));
        properties.put(each.key().stem() + each.name(), value);
      }
    }
    if (branch.callee.model().boundTasks().contains(own.id())) {
      tasks
          .computeIfAbsent(origin.prefix(), key -> new HashMap<>())
          .put(own.id(), new TaskAnnotations(properties));
      homes.put(Bpmn.id(copy), branch.site.key() + " " + own.id());
    }
    return new Annotated(Bpmn.id(copy), own.location(), annotations, own.refused());
  }

  /** For each called task that has been read, a name that is the same on all paths to it. */
  Map<String, String> homes() {
    return homes;
  }

  /** The caller's attributes, and those that only called processes define. */
  Attributes attributes(Annotated first) {
    Attributes all = Attributes.read(first);
    for (Branch branch : branches()) {
      for (String name : all.adopt(branch.callee.model().declared().attributes())) {
        String cause = "process %s defines the attribute %s in another way.";
        first.location().error(cause.formatted(Text.quote(branch.site.key()), Text.quote(name)));
      }
    }
    return all;
  }

  /** By path, one run of each called process whose own constraints still hold. */
  Map<String, Plannable> parts(ProcessFlow flow, Problem whole) {
    Map<String, Plannable> parts = new LinkedHashMap<>();
    for (XmlElement scope : flow.elements()) {
      Branch branch = byPrefix.get(Bpmn.id(scope) + SteeredCall.SEPARATOR);
      List<Constraint> kept = branch == null ? List.of() : constraints(branch);
      if (branch != null && !kept.isEmpty()) {
        parts.put(
            branch.path(), flow.part(scope, whole, kept, branch.callee.model().overlapsAll()));
      }
    }
    return parts;
  }

  /** A budget is about a period, not about one run. */
  private static List<Constraint> constraints(Branch branch) {
    if (!branch.callee.hasOwnGoals()) {
      return List.of();
    }
    List<String> own =
        branch.source.own().all(Key.CONSTRAINT).stream().map(Annotation::name).toList();
    return branch.callee.model().goals().constraints().stream()
        .filter(c -> own.contains(c.name()) && !(c.scope() instanceof Scope.Total))
        .map(
            c ->
                new Constraint(
                    branch.prefix() + c.name(),
                    c.scope(),
                    c.attribute(),
                    c.upper(),
                    c.bound(),
                    branch.path()))
        .toList();
  }

  /** By path, once the tree has been read. */
  Map<String, SteeredCall> calls() {
    Map<String, SteeredCall> calls = new LinkedHashMap<>();
    for (Branch branch : branches()) {
      calls.put(
          branch.path(),
          new SteeredCall(
              branch.site.key(),
              branch.source.file(),
              branch.definition,
              Map.copyOf(tasks.getOrDefault(branch.prefix(), Map.of()))));
    }
    return Collections.unmodifiableMap(calls);
  }
}
