package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.evaluation.Distribution;
import org.qosbind.internal.evaluation.Formulas;
import org.qosbind.internal.evaluation.Formulas.View;
import org.qosbind.internal.evaluation.Outcomes;
import org.qosbind.internal.evaluation.Values;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.ColumnCache;
import org.qosbind.internal.lp.ColumnGeneration;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Course;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

/** A problem as arrays and formulas, with the evaluation of its policies. Not thread-safe. */
public final class CompiledProblem {
  private record Key(Attribute attribute, View view) {}

  public final Problem problem;
  public final List<Domain> domains = new ArrayList<>();
  private final Map<String, Integer> indices = new HashMap<>();
  private final Map<Attribute, Values> values = new HashMap<>();
  private final Map<Key, Quantity> quantities = new HashMap<>();

  /**
   * The columns of the last solve for the greatest utility, of this problem or the previous one.
   */
  public final ColumnCache columns;

  /** The previous problem's values, which are reused for unchanged tasks. */
  private final Map<Attribute, Values> earlierValues;

  private final boolean[] unchanged;

  /** By {@link Course#worst}. */
  private final Map<String, Values> worstValues = new HashMap<>();

  private final Map<String, Quantity> worstQuantities = new HashMap<>();

  /** By {@link Node.Fixed#worst}. */
  private final Map<String, Quantity> withWorstSteps = new HashMap<>();

  private final Map<String, CompiledProblem> parts = new HashMap<>();
  private final boolean hasCourses;
  private List<String> overflows = List.of();

  private @Nullable List<ContractRow> rules;

  /** Shared with the previous problem, if its composition and order of tasks are the same. */
  private final Map<Key, Formula> formulas;

  public CompiledProblem(Problem problem) {
    this(problem, new WarmStart());
  }

  @SuppressWarnings("ReferenceEquality") // Comparing the content would take as long as reading it.
  public CompiledProblem(Problem problem, WarmStart warm) {
    this.problem = problem;
    CompiledProblem before = warm.compiled;
    columns = warm.columns;
    earlierValues = before == null ? Map.of() : before.values;
    unchanged = new boolean[problem.tasks().size()];
    for (Task task : problem.tasks()) {
      int index = domains.size();
      indices.put(task.id(), index);
      if (before != null
          && index < before.domains.size()
          && before.problem.tasks().get(index) == task) {
        unchanged[index] = true;
        domains.add(before.domains.get(index));
      } else {
        domains.add(domain(task));
      }
    }
    hasCourses =
        problem.tasks().stream().anyMatch(task -> task.candidates().get(0).course() != null);
    boolean sameShape =
        before != null
            && before.problem.composition() == problem.composition()
            && before.indices.equals(indices);
    formulas = before != null && sameShape ? before.formulas : new HashMap<>();
    warm.compiled = this;
  }

  private static Domain domain(Task task) {
    List<Candidate> candidates = task.candidates();
    return !task.hasShareLimits()
        ? Domain.free(candidates.size())
        : Domain.limited(
            candidates.stream().mapToDouble(Candidate::minShare).toArray(),
            candidates.stream().mapToDouble(Candidate::maxShare).toArray());
  }

  /** The same tasks, in the composition to which the constraint applies. */
  public CompiledProblem of(Constraint constraint) {
    if (!problem.composition().parts().containsKey(constraint.part())) {
      return this;
    }
    return parts.computeIfAbsent(
        constraint.part(),
        part -> {
          WarmStart sameTasks = new WarmStart();
          sameTasks.compiled = this;
          return new CompiledProblem(problem.of(constraint), sameTasks);
        });
  }

  public int index(String task) {
    return Objects.requireNonNull(indices.get(task), task);
  }

  public Task task(String id) {
    return problem.tasks().get(index(id));
  }

  public List<ContractRow> rules() {
    if (rules == null) {
      rules = ContractRow.of(this);
      if (rules.stream().anyMatch(rule -> rule.kind() == ContractRow.Kind.FALLBACKS)) {
        overflows = loosen(rule -> rule.kind() == ContractRow.Kind.FALLBACKS);
      }
    }
    return rules;
  }

  /** Warnings of the limits that fallbacks exceed under any policy. */
  public List<String> overflows() {
    return rules().isEmpty()
        ? List.of()
        : overflows.stream()
            .map(
                rule ->
                    "failed calls that are repeated exceed " + rule + ", as little as possible.")
            .toList();
  }

  /** The limits of a linear program, in a new list: these constraints, then the rules. */
  public List<Term> terms(List<LinearConstraint> constraints) {
    List<Term> terms = new ArrayList<>();
    constraints.forEach(constraint -> terms.add(constraint.term));
    rules().forEach(rule -> terms.add(rule.term()));
    return terms;
  }

  /** Loosens the rules just enough for some policy to keep them, and names the loosened ones. */
  public List<String> loosenRules() {
    return loosen(rule -> true);
  }

  private List<String> loosen(Predicate<ContractRow> yielding) {
    if (rules().isEmpty()) {
      return List.of();
    }
    double[] weights = rules().stream().mapToDouble(rule -> rule.kind().weight).toArray();
    List<Mix> closest = ColumnGeneration.leastBreach(domains, terms(List.of()), weights);
    Set<String> broken = new LinkedHashSet<>();
    List<ContractRow> loosened = new ArrayList<>(rules());
    for (int r = 0; r < loosened.size(); r++) {
      ContractRow rule = loosened.get(r);
      if (yielding.test(rule) && !rule.holds(closest)) {
        broken.add(rule.label());
        loosened.set(r, new ContractRow(rule.kind(), rule.label(), rule.term().tightAt(closest)));
      }
    }
    rules = loosened;
    return List.copyOf(broken);
  }

  public Values values(Attribute attribute) {
    return values.computeIfAbsent(
        attribute,
        key -> Values.of(problem.tasks(), attribute, earlierValues.get(attribute), unchanged));
  }

  /** The values that a constraint bounds: for {@code always}, those of each course's worst case. */
  public Values values(Constraint constraint) {
    return boundsWorstCase(constraint)
        ? worstValues.computeIfAbsent(
            Course.worst(constraint), key -> Values.worst(problem.tasks(), constraint))
        : values(constraint.attribute());
  }

  private boolean boundsWorstCase(Constraint constraint) {
    return hasCourses && constraint.scope() instanceof Scope.Always;
  }

  /** The linear aggregate of {@link #values(Constraint)}. */
  Quantity quantity(Constraint constraint) {
    View view = LinearConstraint.view(constraint);
    Quantity ofMeans =
        view.isRoute() ? onRoutes(constraint, view) : quantity(constraint.attribute(), view);
    return boundsWorstCase(constraint)
        ? worstQuantities.computeIfAbsent(
            Course.worst(constraint),
            key -> new Quantity(ofMeans.formula(), values(constraint).linear()))
        : ofMeans;
  }

  /** With each fixed step at its worst. */
  private Quantity onRoutes(Constraint constraint, View view) {
    return withWorstSteps.computeIfAbsent(
        Node.Fixed.worst(constraint),
        key -> {
          Attribute attribute = constraint.attribute();
          List<Node> stated = problem.composition().of(attribute).nodes();
          List<Node> nodes = new ArrayList<>(stated);
          nodes.replaceAll(
              node -> node instanceof Node.Fixed step ? step.atWorst(constraint) : node);
          return nodes.equals(stated)
              ? quantity(attribute, view)
              : new Quantity(
                  Formulas.of(new Composition(nodes), indices, attribute, view),
                  values(attribute).linear());
        });
  }

  /** The linear aggregate. The same instance each time, so that a program shares its nodes. */
  public Quantity quantity(Attribute attribute, View view) {
    View distinct = attribute.aggregation() == Aggregation.MIN ? View.MEAN : view;
    return quantities.computeIfAbsent(
        new Key(attribute, distinct),
        key ->
            new Quantity(
                formulas.computeIfAbsent(
                    key,
                    same ->
                        Formulas.of(
                            problem.composition().of(attribute), indices, attribute, distinct)),
                values(attribute).linear()));
  }

  /** The true mean per instance; for {@code min} and {@code average}, the linear aggregate. */
  public double mean(Attribute attribute, List<Mix> policy) {
    boolean linear =
        attribute.aggregation() != Aggregation.CRITICAL_PATH
            && attribute.aggregation() != Aggregation.PRODUCT;
    return linear
        ? independentMean(attribute, policy)
        : Groups.draws(this, policy).mean(drawn -> independentMean(attribute, drawn));
  }

  private double independentMean(Attribute attribute, List<Mix> policy) {
    Outcomes outcomes = outcomes(attribute, policy, 0);
    return switch (attribute.aggregation()) {
      case CRITICAL_PATH ->
          problem.composition().of(attribute).hasParallelParts()
              ? outcomes.meanCriticalPath()
              : quantity(attribute, View.MEAN).at(policy);
      case PRODUCT -> outcomes.meanProduct();
      default -> quantity(attribute, View.MEAN).at(policy);
    };
  }

  double mean(Attribute attribute, PolicyMixture mixture) {
    return attribute.aggregation() == Aggregation.MIN
        ? mean(attribute, mixture.marginals())
        : mixture.mean(policy -> mean(attribute, policy));
  }

  /** Single instances under a policy, with {@code shift} taken off the value of every call. */
  Outcomes outcomes(Attribute attribute, List<Mix> policy, double shift) {
    return new Outcomes(
        problem.composition(),
        attribute,
        id -> Outcomes.call(attribute, task(id), policy.get(index(id)), shift));
  }

  /** A distribution over instances, on the linear scale. */
  public record Instances(Distribution distribution, boolean exact) {}

  public Instances distribution(Attribute attribute, PolicyMixture mixture) {
    Distribution all = Distribution.ZERO;
    double covered = 0;
    boolean exact = true;
    for (PolicyMixture.Component component : mixture.components()) {
      for (PolicyMixture.Component drawn : Groups.draws(this, component.policy()).components()) {
        Outcomes outcomes = outcomes(attribute, drawn.policy(), 0);
        double share = component.share() * drawn.share();
        covered += share;
        all = all.mix(outcomes.distribution(), share / covered);
        exact &= outcomes.isExact();
      }
    }
    return new Instances(all, exact);
  }
}
