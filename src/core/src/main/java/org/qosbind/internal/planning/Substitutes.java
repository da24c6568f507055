package org.qosbind.internal.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ConstraintCheck;
import org.qosbind.internal.planning.constraints.InstanceConstraint;
import org.qosbind.internal.planning.constraints.LinearConstraint;
import org.qosbind.internal.planning.constraints.Unknowns;
import org.qosbind.internal.planning.constraints.Utility;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

/**
 * Judges what another candidate at one task does to the promises of one instance. It evaluates and
 * never solves. Thread-safe.
 *
 * <p>An instance is given as the candidates that each task has had, oldest first. Where a task runs
 * once, the last one counts. Where it repeats, any run may have had any of them.
 */
public final class Substitutes {
  private static final int MOST_REMEMBERED = 256;

  /**
   * How a candidate does.
   *
   * @param breach the sum of the breaches of {@code always}, each relative to its bound
   * @param misses by how much the chances to miss a bound exceed what its percentage allows
   */
  public record Verdict(String candidate, double breach, double misses, double utility) {
    public boolean keepsPromises() {
      return breach == 0 && misses == 0;
    }
  }

  private record Question(Map<String, List<String>> instance, String task, List<String> among) {}

  private record Option(String candidate, List<Mix> policy, double breach, double utility) {}

  private final CompiledProblem compiled;
  private final List<ConstraintCheck> promises;
  private final Utility utility;
  private final Set<String> repeating = new HashSet<>();

  /** A policy has few bindings, so an outage asks the same questions over and over. */
  private final Map<Question, Verdict> answers = new HashMap<>();

  public Substitutes(Problem problem) {
    compiled = new CompiledProblem(Unknowns.of(problem).guessed());
    promises =
        ConstraintCheck.all(
            compiled,
            problem.goals().constraints().stream().filter(Constraint::perInstance).toList());
    utility = Utility.of(compiled);
    boolean[] repeated =
        problem
            .composition()
            .within(node -> node instanceof Node.Loop || node instanceof Node.Copies);
    for (int i = 0; i < repeated.length; i++) {
      if (repeated[i] && problem.composition().nodes().get(i) instanceof Node.Call call) {
        repeating.add(call.task());
      }
    }
  }

  /** Whether one instance can run the task more than once. */
  public boolean repeats(String task) {
    return repeating.contains(task);
  }

  /**
   * The best of some of a task's candidates: by {@code always}, then by the percentages, then by
   * utility.
   *
   * @param instance must not change afterwards
   * @param among at least one; of equals, the first wins
   */
  public synchronized Verdict best(
      Map<String, List<String>> instance, String task, List<String> among) {
    if (answers.size() >= MOST_REMEMBERED) {
      answers.clear();
    }
    return answers.computeIfAbsent(new Question(instance, task, among), this::answer);
  }

  /** The breach of {@code always} with this candidate at the task; 0 if there is none. */
  public double breach(Map<String, List<String>> instance, String task, String candidate) {
    return best(instance, task, List.of(candidate)).breach();
  }

  private Verdict answer(Question question) {
    List<Mix> held = new ArrayList<>();
    for (Task task : compiled.problem.tasks()) {
      held.add(mix(task, question.instance().getOrDefault(task.id(), List.of())));
    }
    List<Option> options =
        question.among().stream()
            .map(candidate -> option(question, held, candidate))
            .sorted(
                Comparator.comparingDouble(Option::breach).thenComparingDouble(o -> -o.utility()))
            .toList();
    // The percentages cost most to evaluate, so that stops at the first option that keeps them.
    Verdict best = verdict(options.get(0));
    for (Option option : options.subList(1, options.size())) {
      if (best.misses() == 0 || option.breach() > best.breach()) {
        break;
      }
      Verdict next = verdict(option);
      best = next.misses() < best.misses() ? next : best;
    }
    return best;
  }

  private Option option(Question question, List<Mix> held, String candidate) {
    int index = compiled.index(question.task());
    List<String> had =
        new ArrayList<>(question.instance().getOrDefault(question.task(), List.of()));
    had.add(candidate);
    Task task = compiled.problem.tasks().get(index);
    List<Mix> policy = new ArrayList<>(held);
    policy.set(index, mix(task, List.of(candidate)));
    double worth = utility.at(policy);
    policy.set(index, mix(task, had));

    double breach = 0;
    for (ConstraintCheck check : promises) {
      Constraint constraint = check.constraint();
      if (constraint.scope() instanceof Scope.Always && !check.holds(policy)) {
        double size = constraint.bound() == 0 ? 1 : Math.abs(constraint.bound());
        breach += Math.max(Double.MIN_NORMAL, constraint.excess(check.value(policy)) / size);
      }
    }
    return new Option(candidate, policy, breach, worth);
  }

  private Verdict verdict(Option option) {
    double misses = 0;
    for (ConstraintCheck check : promises) {
      if (check instanceof InstanceConstraint promise && promise.allowance() > 0) {
        double excess = promise.miss(option.policy()) - promise.allowance();
        misses += excess > LinearConstraint.TOLERANCE ? excess : 0;
      }
    }
    return new Verdict(option.candidate(), option.breach(), misses, option.utility());
  }

  /** Candidates that the task no longer has are left out; without any, its first stands in. */
  private Mix mix(Task task, List<String> had) {
    Collection<String> counted =
        repeats(task.id()) || had.isEmpty() ? had : had.subList(had.size() - 1, had.size());
    int[] indices =
        IntStream.range(0, task.candidates().size())
            .filter(j -> counted.contains(task.candidates().get(j).id()))
            .toArray();
    double[] shares = new double[indices.length];
    Arrays.fill(shares, 1.0 / indices.length);
    return indices.length == 0 ? Mix.only(0) : new Mix(indices, shares);
  }

  /**
   * Whether each promise of these scopes can be kept with the candidate, if every other task does
   * its best for that promise. For a single {@code always}, some binding then keeps it.
   */
  public synchronized boolean mayHold(String task, String candidate, Predicate<Scope> scopes) {
    int index = compiled.index(task);
    for (ConstraintCheck check : promises) {
      if (scopes.test(check.constraint().scope())) {
        List<Mix> policy = bestFor(check.constraint());
        policy.set(index, mix(compiled.problem.tasks().get(index), List.of(candidate)));
        if (!check.holds(policy)) {
          return false;
        }
      }
    }
    return true;
  }

  private List<Mix> bestFor(Constraint constraint) {
    double[][] values = compiled.values(constraint.attribute()).linear();
    List<Mix> policy = new ArrayList<>();
    for (int task = 0; task < values.length; task++) {
      int[] open = compiled.domains.get(task).open();
      policy.add(
          Mix.only(
              open.length == 0 ? 0 : Mix.largest(open, values[task], constraint.upper() ? -1 : 1)));
    }
    return policy;
  }
}
