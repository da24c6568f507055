package org.qosbind.internal.model;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Attributes;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.annotation.Quantities;
import org.qosbind.internal.model.bpmn.Frequency;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.policy.Objection;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;

/** What one process's annotations say, with all their mistakes. Immutable and thread-safe. */
public final class ProcessModel {
  private final String id;
  private final String file;
  private final String label;
  private final List<Finding> errors;
  private final List<Finding> warnings;
  private final Set<String> boundTasks;
  private final Map<String, String> services;
  private final Attributes attributes;
  private final @Nullable Double arrivalRate;
  private final Capacities capacities;
  private final @Nullable Plannable plannable;
  private final Set<String> countedElements;
  private final List<CallSite> callSites;

  /** The values of the call activities whose processes are known. */
  private final Map<String, Qos> calls;

  /** Null unless those values are still to be worked out. */
  private final @Nullable CallNode callNode;

  ProcessModel(
      Annotated process,
      Collection<Finding> errors,
      Collection<Finding> warnings,
      Set<String> boundTasks,
      Map<String, String> services,
      Attributes attributes,
      @Nullable Double arrivalRate,
      Capacities capacities,
      @Nullable Plannable plannable,
      List<CallSite> callSites) {
    this.callSites = List.copyOf(callSites);
    this.calls = Map.of();
    this.callNode = null;
    this.id = process.id();
    this.file = process.place().file();
    this.label = process.place().element();
    this.errors = List.copyOf(errors);
    this.warnings = List.copyOf(warnings);
    this.boundTasks = Collections.unmodifiableSet(new LinkedHashSet<>(boundTasks));
    this.services = Map.copyOf(services);
    this.attributes = attributes;
    this.arrivalRate = arrivalRate;
    this.capacities = capacities;
    this.plannable = errors.isEmpty() ? plannable : null;
    this.countedElements =
        Stream.concat(Stream.of(id), frequencies().stream().flatMap(f -> f.keys().stream()))
            .collect(Collectors.toUnmodifiableSet());
  }

  private ProcessModel(
      ProcessModel model,
      @Nullable Plannable changed,
      Map<String, Qos> calls,
      @Nullable CallNode callNode,
      List<Finding> moreErrors,
      List<Finding> moreWarnings) {
    id = model.id;
    file = model.file;
    label = model.label;
    errors = Stream.concat(model.errors.stream(), moreErrors.stream()).toList();
    warnings = Stream.concat(model.warnings.stream(), moreWarnings.stream()).toList();
    boundTasks = model.boundTasks;
    services = model.services;
    attributes = model.attributes;
    arrivalRate = model.arrivalRate;
    capacities = model.capacities;
    plannable = errors.isEmpty() ? changed : null;
    countedElements = model.countedElements;
    callSites = model.callSites;
    this.calls = Map.copyOf(calls);
    this.callNode = callNode;
  }

  public String id() {
    return id;
  }

  public String file() {
    return file;
  }

  /** Every mistake, including the planner's objections. */
  public List<Finding> errors() {
    return errors;
  }

  public List<Finding> warnings() {
    return warnings;
  }

  /** The ids of the tasks that have candidates or name a service, in the file's order. */
  public Set<String> boundTasks() {
    return boundTasks;
  }

  /** The catalog's service from which the task has its candidates. */
  public Optional<String> service(String task) {
    return Optional.ofNullable(services.get(task));
  }

  /** Instances per second, as {@code qos.arrivalRate} states them. */
  public OptionalDouble arrivalRate() {
    return arrivalRate == null ? OptionalDouble.empty() : OptionalDouble.of(arrivalRate);
  }

  /**
   * The problem to plan.
   *
   * @throws IllegalStateException if there are errors, or no task is bound
   */
  public Problem problem() {
    return problem(Map.of());
  }

  /**
   * The problem with what {@code Traffic#settled()} gives in place of the declared frequencies. No
   * values make it fail where {@link #problem()} does not.
   */
  public Problem problem(Map<String, Double> settled) {
    if (plannable == null || boundTasks.isEmpty()) {
      String cause = errors.isEmpty() ? "no task is bound." : "it has errors.";
      throw new IllegalStateException(finding("cannot be planned, because " + cause).toString());
    }
    return plannable.problem(settled, calls);
  }

  List<CallSite> callSites() {
    return callSites;
  }

  /** Whether it has no errors, so that it has a composition even without a bound task. */
  boolean isComposed() {
    return plannable != null;
  }

  Plannable plannable() {
    return Objects.requireNonNull(plannable);
  }

  /** Only for a process without errors. */
  public Goals goals() {
    return plannable().declared().goals();
  }

  /**
   * Whether it calls a process that has yet to be planned. Until then, each call counts as its
   * {@code qos.fixed}.
   */
  public boolean awaitsCalledValues() {
    return callNode != null;
  }

  /** Its place in the graph of calls, while it {@link #awaitsCalledValues()}. */
  public CallNode callNode() {
    return Objects.requireNonNull(callNode);
  }

  /** The declared problem, with these values for call activities. It may have no task. */
  public Problem problemWith(Map<String, Qos> values) {
    return plannable().problem(Map.of(), values);
  }

  /** A call's values can bring an objection, as when it stands in a loop without a count. */
  List<Finding> objectionsWith(Map<String, Qos> values) {
    List<Finding> objections = new ArrayList<>();
    if (isComposed() && !boundTasks.isEmpty() && !values.isEmpty()) {
      for (Objection objection : Plannable.objections(problemWith(values))) {
        Key key = objection.subject() == Objection.Subject.WEIGHT ? Key.WEIGHT : Key.CONSTRAINT;
        objections.add(new Finding(file, label, key.stem() + objection.name(), objection.reason()));
      }
    }
    return objections;
  }

  ProcessModel linked(
      @Nullable CallNode node, List<Finding> moreErrors, List<Finding> moreWarnings) {
    return new ProcessModel(this, plannable, calls, node, moreErrors, moreWarnings);
  }

  /**
   * The process with the values of its calls. This adds no error: values that would bring an
   * objection are left out, with a warning.
   */
  public ProcessModel withCalls(Map<String, Qos> values, List<Finding> remarks) {
    List<Finding> objections = objectionsWith(values);
    if (objections.isEmpty()) {
      return new ProcessModel(this, plannable, values, null, List.of(), remarks);
    }
    List<Finding> all = new ArrayList<>(remarks);
    all.addAll(objections);
    all.add(
        finding(
            "the called processes' values cannot be planned with, so each call counts as its qos.fixed."));
    return linked(null, List.of(), all);
  }

  public Capacities capacities() {
    return capacities;
  }

  /** The same process with only its part of the capacities that it shares. */
  ProcessModel withCapacities(List<ContractTerms.Capacity> parts) {
    Plannable whole = plannable();
    ContractTerms rules = goals().rules().withCapacities(parts, goals().rules().arrivalRate());
    Problem problem = whole.declared().withGoals(goals().withRules(rules));
    Plannable part = new Plannable(problem, whole.frequencies(), whole.skeleton());
    return new ProcessModel(this, part, calls, callNode, List.of(), List.of());
  }

  /** The keys of the counts that {@code Traffic} reads. */
  public Set<String> countedElements() {
    return countedElements;
  }

  public List<Frequency> frequencies() {
    return plannable == null ? List.of() : plannable.frequencies();
  }

  /** A finding about the process as a whole. */
  public Finding finding(String message) {
    return new Finding(file, label, "", message);
  }

  /** The conflict, placed at the constraints that take part in it. */
  public Finding explain(Plan.Infeasible plan) {
    String properties =
        plan.conflict().stream()
            .map(constraint -> Key.CONSTRAINT.stem() + constraint.name())
            .collect(Collectors.joining(", "));
    return new Finding(file, label, properties, plan.explanation());
  }

  /**
   * A candidate's new values in base units, held to the same rules as those in a model.
   *
   * @throws IllegalArgumentException naming every unknown attribute and every value out of range
   */
  public Qos checked(Map<String, Double> values) {
    SourceLocation place = new SourceLocation(file, label, "", new ArrayList<>());
    for (Map.Entry<String, Double> entry : values.entrySet()) {
      double value = requireNonNullElse(entry.getValue(), Double.NaN);
      String text = String.valueOf(entry.getValue());
      attributes
          .find(String.valueOf(entry.getKey()), place)
          .ifPresent(known -> place.attempt(() -> Quantities.inRange(known, value, text)));
    }
    if (!place.errors().isEmpty()) {
      String causes =
          place.errors().stream().map(Finding::message).collect(Collectors.joining(" "));
      throw new IllegalArgumentException(finding(causes).toString());
    }
    return Qos.of(values);
  }
}
