package org.qosbind.internal.model;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.Attributes;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.annotation.Quantities;
import org.qosbind.internal.model.bpmn.CallValues;
import org.qosbind.internal.model.bpmn.Frequency;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.policy.Objection;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Timing;

/** What one process's annotations say, with all their mistakes. Immutable and thread-safe. */
public final class ProcessModel {
  /**
   * What stays the same when capacities are shared and calls get their values.
   *
   * @param label how messages name the process
   * @param units the currency, or the like, of each attribute that is written with one
   */
  record Declared(
      String id,
      String file,
      String label,
      Set<String> boundTasks,
      Map<String, String> services,
      Attributes attributes,
      Map<String, String> units,
      @Nullable Double arrivalRate,
      Capacities capacities,
      TimeRules timeRules,
      List<CallSite> callSites,
      boolean statesGoals,
      Map<String, SteeredCall> steered) {}

  private final Declared declared;
  private final List<Finding> errors;
  private final List<Finding> warnings;
  private final @Nullable Plannable plannable;
  private final Set<String> countedElements;

  /** Null unless the values of its calls are still to be worked out. */
  private final @Nullable CallNode callNode;

  /** Made on first use. */
  private volatile @Nullable Problem problem;

  ProcessModel(
      Declared declared,
      Collection<Finding> errors,
      Collection<Finding> warnings,
      @Nullable Plannable plannable,
      @Nullable CallNode callNode) {
    this.declared = declared;
    this.errors = List.copyOf(errors);
    this.warnings = List.copyOf(warnings);
    this.plannable = errors.isEmpty() ? plannable : null;
    this.callNode = callNode;
    this.countedElements =
        Stream.concat(Stream.of(id()), frequencies().stream().flatMap(f -> f.keys().stream()))
            .collect(Collectors.toUnmodifiableSet());
  }

  public String id() {
    return declared.id;
  }

  public String file() {
    return declared.file;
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
    return declared.boundTasks;
  }

  /** The calls that it steers, to any depth, by path. */
  public Map<String, SteeredCall> steered() {
    return declared.steered;
  }

  /** Whether it states a weight or a constraint. */
  public boolean statesGoals() {
    return declared.statesGoals;
  }

  /** The catalog's service from which the task has its candidates. */
  public Optional<String> service(String task) {
    return Optional.ofNullable(declared.services.get(task));
  }

  /** The currency, or the like, of each attribute that is written with one. */
  public Map<String, String> units() {
    return declared.units;
  }

  /** Instances per second, as {@code qos.arrivalRate} states them. */
  public OptionalDouble arrivalRate() {
    Double rate = declared.arrivalRate;
    return rate == null ? OptionalDouble.empty() : OptionalDouble.of(rate);
  }

  public ProcessClock clock() {
    return declared.timeRules.clock();
  }

  /** Whether all parallel branches count as overlapping, as {@code qos.parallel=overlap} says. */
  public boolean overlapsAll() {
    return declared.timeRules.overlapsAll();
  }

  /**
   * The same as {@link #problem(Map)}, with measured times.
   *
   * @param times by element. For an unbound step, in place of its fixed time; for a bound task,
   *     besides its calls; under "", besides all steps. Only that one may be negative. Unknown ids
   *     are ignored, and so is a time with which the problem could not be planned
   */
  public Problem problem(Map<String, Double> settled, Map<String, Timing> times) {
    return problem(settled, times, Map.of());
  }

  /**
   * The same, with measured means of the calls that it does not steer.
   *
   * @param measured by the call activity's path, for one run of its process. A time in it is
   *     ignored, and so are unknown paths and values out of range. So is an attribute with which
   *     the problem could not be planned
   */
  public Problem problem(
      Map<String, Double> settled, Map<String, Timing> times, Map<String, Qos> measured) {
    if (plannable == null || boundTasks().isEmpty()) {
      String cause = errors.isEmpty() ? "no task is bound." : "it has errors.";
      throw new IllegalStateException(finding("cannot be planned, because " + cause).toString());
    }
    Plannable current = plannable;
    for (Attribute attribute : declared.attributes.all()) {
      Plannable tried = current.measured(callSites(), attribute, measured).orElse(null);
      if (tried != null && Objections.of(tried.problem()).isEmpty()) {
        current = tried;
      }
    }
    return current.problem(settled, times);
  }

  /**
   * The problem to plan.
   *
   * @throws IllegalStateException if there are errors, or no task is bound
   */
  public Problem problem() {
    Problem known = problem;
    if (known == null) {
      known = problem(Map.of());
      problem = known;
    }
    return known;
  }

  /**
   * The problem with what {@code Traffic#settled()} gives in place of the declared frequencies. No
   * values make it fail where {@link #problem()} does not.
   */
  public Problem problem(Map<String, Double> settled) {
    return problem(settled, Map.of());
  }

  /** The same as {@link #problem()}, but also for a process without bound tasks. */
  public Problem declaredProblem() {
    return boundTasks().isEmpty() ? plannable().problem() : problem();
  }

  boolean isToPlan() {
    return !errors.isEmpty() || !boundTasks().isEmpty();
  }

  Declared declared() {
    return declared;
  }

  List<CallSite> callSites() {
    return declared.callSites;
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
  public Problem problemWith(Map<String, CallValues> values) {
    return plannable().withCalls(values).problem();
  }

  /** How often each error and escalation leaves one run, where its calls have these values. */
  public Map<CallValues.Thrown, Double> thrownWith(Map<String, CallValues> values) {
    return plannable().withCalls(values).escaping();
  }

  /** These values, or only their means if the problem could not be planned with more. */
  public Map<String, CallValues> usable(Map<String, CallValues> values) {
    Map<String, CallValues> means = CallValues.onlyMeans(values);
    return means.equals(values) || objectionsWith(values).isEmpty() ? values : means;
  }

  /** A call's values can bring an objection, as when it stands in a loop without a count. */
  List<Finding> objectionsWith(Map<String, CallValues> values) {
    List<Finding> objections = new ArrayList<>();
    if (!boundTasks().isEmpty() && !values.isEmpty()) {
      for (Objection objection : Objections.of(problemWith(values))) {
        objections.add(
            new Finding(file(), declared.label, property(objection), objection.reason()));
      }
    }
    return objections;
  }

  /** The weight or constraint that is objected to. */
  static String property(Objection objection) {
    Key key = objection.subject() == Objection.Subject.WEIGHT ? Key.WEIGHT : Key.CONSTRAINT;
    return key.stem() + objection.name();
  }

  ProcessModel linked(
      @Nullable CallNode node, List<Finding> moreErrors, List<Finding> moreWarnings) {
    return new ProcessModel(
        declared, joined(errors, moreErrors), joined(warnings, moreWarnings), plannable, node);
  }

  ProcessModel withWarnings(List<Finding> changed) {
    return new ProcessModel(declared, errors, changed, plannable, callNode);
  }

  /** This tree of processes, which takes the place of its first {@code caller}. */
  ProcessModel steering(ProcessModel caller, List<Finding> allWarnings) {
    return new ProcessModel(
        declared, errors, allWarnings, plannable().steeredBy(caller.plannable()), callNode);
  }

  /** The same process, where these call activities are known to wait. */
  ProcessModel waitingIn(Set<String> calls) {
    return new ProcessModel(declared, errors, warnings, plannable().waitingIn(calls), callNode);
  }

  /** The process with one more mistake, so that it is not planned. */
  public ProcessModel refused(String cause) {
    return linked(null, List.of(finding(cause)), List.of());
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** The process with the values that it awaits, and with the objections that they bring. */
  public ProcessModel withCalls(Map<String, CallValues> values, List<Finding> remarks) {
    ProcessModel stated = callNode().model();
    List<Finding> objections = stated.objectionsWith(values);
    return new ProcessModel(
        declared,
        objections.isEmpty() ? errors : objections,
        joined(warnings, remarks),
        stated.plannable().withCalls(values),
        null);
  }

  public Capacities capacities() {
    return declared.capacities;
  }

  /** The same process with only its part of the capacities that it shares. */
  ProcessModel withCapacities(List<ContractTerms.Capacity> parts) {
    ContractTerms terms = goals().rules().withCapacities(parts, goals().rules().arrivalRate());
    Plannable part = plannable().withGoals(goals().withRules(terms));
    return new ProcessModel(declared, errors, warnings, part, callNode);
  }

  /** The same process with only its part of the budgets that it shares. */
  public ProcessModel withConstraints(List<Constraint> parts, List<Finding> remarks) {
    Goals goals = plannable().declared().withConstraints(parts).goals();
    return new ProcessModel(
        declared, errors, joined(warnings, remarks), plannable().withGoals(goals), callNode);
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
    return new Finding(file(), declared.label, "", message);
  }

  /** The conflict, placed at the constraints that take part in it. */
  public Finding explain(Plan.Infeasible plan) {
    String properties =
        plan.conflict().stream()
            .map(constraint -> Key.CONSTRAINT.stem() + constraint.name())
            .collect(Collectors.joining(", "));
    List<String> sentences = joined(List.of(plan.explanation()), burdens(plan.conflict()));
    return new Finding(file(), declared.label, properties, String.join(" ", sentences));
  }

  /** Sentences on the branches that add up and the repeats, if they bear on these constraints. */
  public List<String> burdens(List<Constraint> constraints) {
    return Burdens.on(constraints, plannable());
  }

  /**
   * The problem that must have a policy for the process to be deployed. In it, steered calls count
   * as nothing, and others only with their means. All branches overlap and no call is repeated,
   * unless the process states {@code qos.clock} or {@code qos.parallel}. Empty where that leaves
   * the problem as it is.
   */
  public Optional<Problem> lenientProblem() {
    Plannable alone = plannable().alone();
    Map<String, CallValues> calls = new HashMap<>(CallValues.onlyMeans(plannable().calls()));
    if (alone == null && declared.timeRules.stated() && calls.equals(plannable().calls())) {
      return Optional.empty();
    }
    if (alone != null && alone.declared().tasks().isEmpty()) {
      Goals free = goals().withConstraints(List.of()).withRules(ContractTerms.NONE);
      return Optional.of(plannable().idealised().withGoals(free));
    }

    steered().keySet().forEach(call -> calls.put(call, CallValues.of(Qos.NONE)));
    Plannable own = requireNonNullElse(alone, plannable()).withCalls(calls);
    return Optional.of(declared.timeRules.stated() ? own.problem() : own.idealised());
  }

  /**
   * A candidate's new values in base units, held to the same rules as those in a model.
   *
   * @throws IllegalArgumentException naming every unknown attribute and every value out of range
   */
  public Qos checked(Map<String, Double> values) {
    SourceLocation location = new SourceLocation(file(), declared.label, "", new ArrayList<>());
    for (Map.Entry<String, Double> entry : values.entrySet()) {
      double value = requireNonNullElse(entry.getValue(), Double.NaN);
      String text = String.valueOf(entry.getValue());
      declared
          .attributes
          .find(String.valueOf(entry.getKey()), location)
          .ifPresent(known -> location.attempt(() -> Quantities.inRange(known, value, text)));
    }
    if (!location.errors().isEmpty()) {
      String causes =
          location.errors().stream().map(Finding::message).collect(Collectors.joining(" "));
      throw new IllegalArgumentException(finding(causes).toString());
    }
    return Qos.of(values);
  }
}
