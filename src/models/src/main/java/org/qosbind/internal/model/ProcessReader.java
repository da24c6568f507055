package org.qosbind.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Annotation;
import org.qosbind.internal.model.annotation.Attributes;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.annotation.CandidateQuota;
import org.qosbind.internal.model.annotation.EngineLimits;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.annotation.Notation;
import org.qosbind.internal.model.annotation.Overlay;
import org.qosbind.internal.model.annotation.Quantities;
import org.qosbind.internal.model.bpel.BpelProcess;
import org.qosbind.internal.model.bpmn.BpmnComposer;
import org.qosbind.internal.model.bpmn.Composed;
import org.qosbind.internal.model.bpmn.FlowNotes;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.graph.Remark;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.Pairs;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.policy.Objection;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Qos;

/** Reads one process, and collects all its mistakes. For one use. */
final class ProcessReader {
  static final String NOTHING_TO_PLAN = "no task has candidates, so there is nothing to plan.";

  private final String file;
  private final Catalog catalog;
  private final Overlay overlay;

  /** Null for a process by itself. */
  private final @Nullable CallTree tree;

  private final Set<Finding> errors = new LinkedHashSet<>();
  private final Set<Finding> warnings = new LinkedHashSet<>();
  private final Notation notation = new Notation(warnings);
  private final Map<String, Annotated> byId = new HashMap<>();
  private final Map<String, List<CandidateDraft>> candidates = new LinkedHashMap<>();
  private final Map<String, String> services = new HashMap<>();
  private final List<CallSite> callSites = new ArrayList<>();
  private final ChoiceRules choiceRules = new ChoiceRules();
  private final Map<String, Qos> fixed = new HashMap<>();
  private final Map<String, Double> probabilities = new HashMap<>();
  private final Map<String, Integer> loopCounts = new HashMap<>();

  /** Elements with a mistake in an annotation. Errors that follow from it are left out. */
  private final Set<String> faulty = new HashSet<>();

  /** Whether an id, a probability or a count has a mistake, so that the flow may be misread. */
  private boolean flowInDoubt;

  private TimeRules timeRules = TimeRules.DEFAULT;

  ProcessReader(String file, Catalog catalog, Overlay overlay) {
    this(file, catalog, overlay, null);
  }

  ProcessReader(String file, Catalog catalog, Overlay overlay, @Nullable CallTree tree) {
    this.tree = tree;
    this.file = file;
    this.catalog = catalog;
    this.overlay = overlay;
  }

  /**
   * Reads the process that is the first of {@code elements}.
   *
   * @param pools those that show the process
   * @param ids those that the file has used so far; this process's are added
   * @param eventCodes see {@link FlowNotes#eventCodes()}
   */
  ProcessModel read(
      List<XmlElement> elements,
      List<XmlElement> pools,
      Set<String> ids,
      Map<String, String> eventCodes) {
    Annotated process = index(elements.get(0), pools, ids);
    if (!withinLimits(process)) {
      return model(process, Attributes.BUILT_IN, null, capacities(), null);
    }
    Attributes attributes = tree == null ? Attributes.read(process) : tree.attributes(process);
    OutcomeAnnotations.check(process);
    for (XmlElement xml : elements.subList(1, elements.size())) {
      Annotated element = index(xml, List.of(), ids);
      readElement(element, attributes);
      if (CallSite.is(xml)) {
        callSites.add(CallSite.of(xml, element, fixed.get(element.id())));
        // A step of its own, which gets the called process's values once those are known.
        fixed.putIfAbsent(element.id(), Qos.NONE);
      }
      choiceRules.readFailover(xml, element, candidates.containsKey(element.id()));
      OutcomeAnnotations.checkTask(element, candidates.containsKey(element.id()));
      EngineLimits.check(xml, element, candidates.getOrDefault(element.id(), List.of()), warnings);
    }
    if (tree != null) {
      keepWhatIsNotGiven(tree.branches(), attributes);
    }
    XmlElement root = elements.get(0);
    return model(
        elements, process, attributes, eventCodes, notes -> BpmnComposer.compose(root, notes));
  }

  /** A steered call's {@code qos.fixed} stands only for attributes that no step within it has. */
  private void keepWhatIsNotGiven(Collection<CallTree.Branch> calls, Attributes attributes) {
    if (calls.stream().noneMatch(call -> fixed.containsKey(call.path()))) {
      return;
    }
    for (Attribute attribute : attributes.all()) {
      NavigableSet<String> giving = new TreeSet<>(candidates.keySet());
      giving.removeIf(
          task ->
              requireNonNull(candidates.get(task)).stream().noneMatch(c -> c.declares(attribute)));
      fixed.keySet().stream()
          .filter(step -> requireNonNull(fixed.get(step)).has(attribute.name()))
          .forEach(giving::add);
      for (CallTree.Branch call : calls) {
        String next = giving.ceiling(call.prefix());
        if (next != null && next.startsWith(call.prefix())) {
          fixed.computeIfPresent(
              call.path(), (path, stated) -> stated.without(attribute.name()::equals));
        }
      }
    }
  }

  private Capacities capacities() {
    return new Capacities(candidates, services, tree == null ? Map.of() : tree.homes());
  }

  /**
   * Reads a WS-BPEL process, and adds the ids of its elements to {@code ids}. Throws the {@link
   * CandidateQuota}'s refusal.
   */
  ProcessModel readBpel(XmlElement root, Set<String> ids) {
    BpelProcess bpel = new BpelProcess(root);
    List<Annotated> elements =
        new BpelAnnotations(file, catalog, overlay, errors, warnings).of(bpel.elements());
    elements.forEach(element -> ids.add(element.id()));
    CandidateQuota quota = new CandidateQuota(catalog::size);
    elements.forEach(quota::take);
    Annotated process = elements.get(0);
    if (!withinLimits(process)) {
      return model(process, Attributes.BUILT_IN, null, capacities(), null);
    }
    Attributes attributes = Attributes.read(process);
    for (Annotated element : elements.subList(1, elements.size())) {
      byId.put(element.id(), element);
      readElement(element, attributes);
      element
          .one(Key.FAILOVER)
          .ifPresent(
              failover -> failover.location().error("only an engine fails over. Remove it."));
    }
    elements.forEach(e -> OutcomeAnnotations.refuse(e, "only an engine judges calls. Remove it."));
    return model(List.of(), process, attributes, Map.of(), bpel::compose);
  }

  private static boolean withinLimits(Annotated process) {
    boolean attributes = process.hasAtMost(InputLimits.ATTRIBUTES, Key.ATTRIBUTE);
    return process.hasAtMost(InputLimits.CONSTRAINTS, Key.CONSTRAINT) && attributes;
  }

  /** The {@code elements} are those of a BPMN process, and none for WS-BPEL. */
  private ProcessModel model(
      List<XmlElement> elements,
      Annotated process,
      Attributes attributes,
      Map<String, String> eventCodes,
      Function<FlowNotes, Composed> composer) {
    List<CandidateDraft> all = candidates.values().stream().flatMap(List::stream).toList();
    Double arrivalRate = process.value(Key.ARRIVAL_RATE, Quantities::perSecond).orElse(null);
    process.one(Key.ARRIVAL_RATE).ifPresent(rate -> notation.count(rate.value(), rate.location()));
    Goals goals = new GoalsReader(process, attributes, notation, all, arrivalRate).read();
    notation.checkPoints();
    timeRules = TimeRules.read(process, elements.isEmpty());
    goals = goals.withRules(choiceRules.addTo(goals.rules()));
    Capacities capacities = capacities();
    if (!capacities.isEmpty()) {
      double rate = arrivalRate == null ? 0 : arrivalRate;
      goals = goals.withRules(goals.rules().withCapacities(capacities.rules(Map.of()), rate));
      if (arrivalRate == null) {
        warnings.add(process.location().finding(Capacities.NO_RATE));
      }
    }
    FlowNotes notes =
        new FlowNotes(bound(), fixed, probabilities, loopCounts, Map.of(), eventCodes);
    Composed composed = noted(composer.apply(notes), process);
    Plannable plannable = null;
    if (composed.errors().isEmpty()) {
      ProcessFlow flow = new ProcessFlow(elements, notes, composed, timeRules);
      plannable = flow.plannable(candidates, choiceRules.failingOver(), goals);
      if (tree != null && !candidates.isEmpty()) {
        plannable = plannable.withParts(tree.parts(flow, plannable.declared()));
      }
      if (!candidates.isEmpty()) {
        Objections.of(plannable.problem()).forEach(objection -> note(objection, process));
      }
    }
    if (candidates.isEmpty() && errors.isEmpty() && !process.annotations().isEmpty()) {
      warnings.add(process.location().finding(NOTHING_TO_PLAN));
    }
    return model(process, attributes, arrivalRate, capacities, plannable);
  }

  private ProcessModel model(
      Annotated process,
      Attributes attributes,
      @Nullable Double arrivalRate,
      Capacities capacities,
      @Nullable Plannable plannable) {
    ProcessModel.Declared declared =
        new ProcessModel.Declared(
            process.id(),
            file,
            process.location().element(),
            Collections.unmodifiableSet(new LinkedHashSet<>(candidates.keySet())),
            Map.copyOf(services),
            attributes,
            notation.units(),
            arrivalRate,
            capacities,
            timeRules,
            List.copyOf(callSites),
            process.statesGoals(),
            tree == null ? Map.of() : tree.calls());
    return new ProcessModel(declared, errors, warnings, plannable, null);
  }

  private Annotated index(XmlElement xml, List<XmlElement> pools, Set<String> ids) {
    Annotated element =
        tree == null
            ? Annotated.read(file, xml, pools, overlay, errors)
            : tree.annotated(xml, pools, errors);
    if (!element.id().isEmpty()) {
      if (!ids.add(element.id())) {
        element
            .location()
            .error("this id is given twice, again on line " + xml.line() + ". Rename one.");
      }
      flowInDoubt |= byId.putIfAbsent(element.id(), element) != null;
    }
    return element;
  }

  private void readElement(Annotated element, Attributes attributes) {
    String id = element.id();
    int before = errors.size();
    element
        .value(Key.PROBABILITY, text -> Quantities.fraction("probability", text))
        .ifPresent(p -> probabilities.put(id, p));
    element.value(Key.LOOP_COUNT, Quantities::count).ifPresent(count -> loopCounts.put(id, count));
    element.one(Key.LOOP_COUNT).ifPresent(count -> notation.count(count.value(), count.location()));
    flowInDoubt |=
        errors.size() > before
            || element.refused().contains(Key.PROBABILITY)
            || element.refused().contains(Key.LOOP_COUNT);
    readCandidates(element, attributes);
    choiceRules.read(element, candidates.get(id));
    element.one(Key.FIXED).ifPresent(annotation -> readFixed(id, annotation, attributes));
    if (errors.size() > before || !element.refused().isEmpty()) {
      faulty.add(id);
    }
  }

  private void readCandidates(Annotated task, Attributes attributes) {
    List<CandidateDraft> drafts = new ArrayList<>();
    Notation own = notation.ofTask();
    task.all(Key.CANDIDATE)
        .forEach(inline -> drafts.add(CandidateDraft.inline(inline, attributes, own)));
    Annotation service = task.one(Key.SERVICE).orElse(null);
    if (service != null && !drafts.isEmpty()) {
      service
          .location()
          .error("a task takes its candidates from qos.service or from qos.candidate, not both.");
    } else if (service != null) {
      services.put(task.id(), service.value());
      drafts.addAll(catalog.candidates(service, attributes, own, warnings));
    }
    if (service != null || !drafts.isEmpty()) {
      List<String> names = new ArrayList<>(List.of(task.id()));
      if (tree != null) {
        names.add(task.id().substring(task.id().lastIndexOf(SteeredCall.SEPARATOR) + 1));
      }
      if (service != null) {
        names.add(service.value());
      }
      overlay.whatIfs.change(names, drafts, task.location());
      candidates.computeIfAbsent(task.id(), id -> new ArrayList<>()).addAll(drafts);
    }
  }

  private void readFixed(String id, Annotation annotation, Attributes attributes) {
    SourceLocation location = annotation.location();
    if (candidates.containsKey(id)) {
      location.error("a task with candidates takes its values from them. Remove qos.fixed.");
      return;
    }
    if (annotation.value().isEmpty()) {
      location.error("the value is missing. Write attribute=value pairs, such as cost=0.03.");
    }
    Map<String, Double> values = new HashMap<>();
    Pairs.read(annotation.value(), location)
        .forEach(
            (name, text) ->
                attributes
                    .find(attributes.spelt(name), location)
                    .flatMap(attribute -> notation.value(attribute, text, location))
                    .ifPresent(value -> values.put(attributes.spelt(name), value)));
    fixed.put(id, Qos.of(values));
  }

  private Composed noted(Composed composed, Annotated process) {
    for (Remark remark : composed.errors()) {
      if (!(flowInDoubt && faulty.contains(remark.elementId()))) {
        errors.add(finding(remark, process));
      }
    }
    composed.warnings().forEach(remark -> warnings.add(finding(remark, process)));
    return composed;
  }

  /** The bound tasks, without those whose service could not be looked up. */
  private Set<String> bound() {
    Set<String> bound = new LinkedHashSet<>(candidates.keySet());
    bound.removeIf(id -> requireNonNull(candidates.get(id)).isEmpty());
    return bound;
  }

  private Finding finding(Remark remark, Annotated process) {
    SourceLocation location = byId.getOrDefault(remark.elementId(), process).location();
    return location.at(remark.property()).finding(remark.message());
  }

  private void note(Objection objection, Annotated process) {
    String name = objection.name();
    if (objection.subject() != Objection.Subject.TASK) {
      // A count that could not be read makes its loop look uncounted.
      if (objection.subject() == Objection.Subject.WEIGHT || !flowInDoubt) {
        process.location().at(ProcessModel.property(objection)).error(objection.reason());
      }
    } else if (!byId.getOrDefault(name, process).refused().contains(Key.CANDIDATE)) {
      String property = services.containsKey(name) ? Key.SERVICE.stem() : "qos.candidate.*";
      byId.getOrDefault(name, process).location().at(property).error(objection.reason());
    }
  }
}
