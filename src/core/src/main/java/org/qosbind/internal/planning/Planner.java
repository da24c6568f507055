package org.qosbind.internal.planning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.planning.bindings.WholeBindings;
import org.qosbind.internal.planning.constraints.Answer;
import org.qosbind.internal.planning.constraints.Assessment;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ConstraintCheck;
import org.qosbind.internal.planning.constraints.ContractRow;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.planning.constraints.Search;
import org.qosbind.internal.planning.constraints.StandIns;
import org.qosbind.internal.planning.constraints.Unknowns;
import org.qosbind.internal.planning.constraints.Utility;
import org.qosbind.internal.planning.constraints.WarmStart;
import org.qosbind.internal.planning.repeats.Reading;
import org.qosbind.internal.planning.repeats.Repeats;
import org.qosbind.internal.planning.shares.Conflicts;
import org.qosbind.internal.planning.shares.Conflicts.Witness;
import org.qosbind.internal.planning.shares.ShareSearch;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Course;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

/** Computes the policy of greatest utility. The static methods are thread-safe. */
public final class Planner {
  /** For whole bindings, where no other limit is given. Other searches always run to their end. */
  public static final Duration TIME_LIMIT = Duration.ofSeconds(10);

  /** Shorter, since a running engine plans again and again. */
  private static final Duration RUNNING_TIME_LIMIT = Duration.ofSeconds(2);

  private final CompiledProblem compiled;
  private final Search search;
  private final BooleanSupplier timeIsUp;
  private final List<Constraint> constraints;

  /** With a least share for candidates with unknown values; {@link #compiled} if there are none. */
  private final CompiledProblem floored;

  private final List<String> warnings = new ArrayList<>();

  private Planner(
      Problem given, Reading reading, boolean ideal, BooleanSupplier timeIsUp, WarmStart warm) {
    Problem problem = StandIns.guard(given, warnings);
    this.timeIsUp = timeIsUp;
    boolean repeats = Repeats.matter(problem);
    CompiledProblem stated = new CompiledProblem(problem, repeats ? new WarmStart() : warm);
    Objections.check(stated);
    boolean known = true;
    for (Attribute attribute : problem.goals().attributes()) {
      known &= !problem.goals().uses(attribute) || stated.values(attribute).complete();
    }
    Unknowns unknowns =
        known ? new Unknowns(problem, problem, List.of()) : Unknowns.of(problem, ideal);
    compiled =
        known && !repeats
            ? stated
            : new CompiledProblem(
                Repeats.expand(unknowns.guessed(), reading), known ? warm : new WarmStart());
    floored = known ? compiled : new CompiledProblem(Repeats.expand(unknowns.floored(), reading));
    warnings.addAll(unknowns.warnings());
    warnings.addAll(reading.warnings());
    warnings.addAll(compiled.overflows());
    constraints = problem.goals().constraints();
    search = search(compiled, timeIsUp);
    for (Constraint constraint : constraints) {
      if (constraint.scope() instanceof Scope.Total total && total.instances() == 0) {
        warnings.add(
            "the budget '%s' does not bind until the arrival rate is known. State qos.arrivalRate."
                .formatted(constraint.name()));
      }
    }
  }

  /**
   * The best policy, or why there is none.
   *
   * @throws PlanningException if there are objections, or the answer fails its check
   */
  public static Plan plan(Problem problem) {
    return plan(problem, TIME_LIMIT);
  }

  /** The same, where the search for whole bindings returns its best after about this time. */
  public static Plan plan(Problem problem, Duration limit) {
    return solveOrElse(problem, limit, new WarmStart(), Planner::explainLast);
  }

  /** The same, faster if the problem is much like the last one planned with {@code warm}. */
  public static Plan plan(Problem problem, WarmStart warm) {
    return solveOrElse(problem, TIME_LIMIT, warm, Planner::explainLast);
  }

  /**
   * The best policy if there is one. Else the best of those with the least sum of breaches, each
   * relative to its bound.
   */
  public static Plan.Solved leastBreach(Problem problem) {
    return leastBreach(problem, new WarmStart());
  }

  public static Plan.Solved leastBreach(Problem problem, WarmStart warm) {
    return (Plan.Solved) solveOrElse(problem, RUNNING_TIME_LIMIT, warm, Planner::loosenStrictest);
  }

  /**
   * The means per instance under the policy that would run. A problem without tasks has those of
   * the attributes that its fixed steps give.
   */
  public static Map<String, Double> expected(Problem problem) {
    if (!problem.tasks().isEmpty()) {
      return leastBreach(problem).expected();
    }
    CompiledProblem compiled = new CompiledProblem(problem);
    Map<String, Double> expected = new HashMap<>();
    for (Attribute attribute : problem.goals().attributes()) {
      if (problem.composition().nodes().stream()
          .anyMatch(node -> attribute.fixedValue(node).isPresent())) {
        expected.put(attribute.name(), compiled.mean(attribute, List.<Mix>of()));
      }
    }
    return expected;
  }

  /** Each task's candidates from best to worst, by the weights and within that task alone. */
  public static Map<String, List<String>> ranking(Problem problem) {
    CompiledProblem compiled = new CompiledProblem(Unknowns.of(problem).guessed());
    Map<String, List<String>> ranking = new HashMap<>();
    for (Task task : problem.tasks()) {
      double[] shortfalls = Utility.shortfalls(compiled, compiled.index(task.id()));
      ranking.put(
          task.id(),
          IntStream.range(0, shortfalls.length)
              .boxed()
              .sorted(Comparator.comparingDouble(j -> shortfalls[j]))
              .map(j -> task.candidates().get(j).id())
              .toList());
    }
    return ranking;
  }

  /**
   * The best plan under the strictest reading that has one. If guessed values leave no policy,
   * tries again with ideal ones before it gives up.
   *
   * @param otherwise gets a planner for each degree of strictness, the strictest first
   */
  private static Plan solveOrElse(
      Problem problem, Duration limit, WarmStart warm, Function<List<Planner>, Plan> otherwise) {
    long start = System.nanoTime();
    BooleanSupplier timeIsUp =
        () -> Duration.ofNanos(System.nanoTime() - start).compareTo(limit) >= 0;
    List<Planner> failed = new ArrayList<>();
    for (List<Reading> readings : Reading.all(problem)) {
      List<Plan.Solved> plans = new ArrayList<>();
      List<Planner> tried = new ArrayList<>();
      for (Reading reading : readings) {
        Planner planner = new Planner(problem, reading, false, timeIsUp, warm);
        if (tried.stream().noneMatch(planner::offersTheSame)) {
          Optional<Plan.Solved> solved = planner.solve();
          if (solved.isEmpty() && planner.floored != planner.compiled) {
            planner = new Planner(problem, reading, true, timeIsUp, warm);
            solved = planner.solve();
          }
          solved.ifPresent(plans::add);
          tried.add(planner);
        }
      }
      if (!plans.isEmpty()) {
        return Collections.max(plans, Comparator.comparingDouble(Plan.Solved::utility));
      }
      failed.add(tried.get(tried.size() - 1));
    }
    return otherwise.apply(failed);
  }

  private boolean offersTheSame(Planner other) {
    return orders().equals(other.orders());
  }

  private List<List<String>> orders() {
    return compiled.problem.tasks().stream()
        .flatMap(task -> task.candidates().stream())
        .map(Candidate::course)
        .filter(Objects::nonNull)
        .map(Course::order)
        .toList();
  }

  private static Plan explainLast(List<Planner> failed) {
    return failed.get(failed.size() - 1).explain();
  }

  /** Breaking another constraint is no reason to give up the worst case of an {@code always}. */
  private static Plan loosenStrictest(List<Planner> failed) {
    for (Planner planner : failed.subList(0, failed.size() - 1)) {
      List<Constraint> always =
          planner.constraints.stream().filter(c -> Hosts.isAlways(c.scope())).toList();
      if (always.size() < planner.constraints.size() && planner.search.any(always).isPresent()) {
        return planner.solveLoosened();
      }
    }
    return failed.get(failed.size() - 1).solveLoosened();
  }

  private static Search search(CompiledProblem compiled, BooleanSupplier timeIsUp) {
    return compiled.problem.goals().perInstance()
        ? new WholeBindings(compiled, timeIsUp)
        : new ShareSearch(compiled);
  }

  private Plan explain() {
    List<String> rules = compiled.loosenRules();
    if (!rules.isEmpty()) {
      return new Plan.Infeasible(List.of(), List.of(), true, rules);
    }
    Conflicts conflicts = new Conflicts(constraints, kept -> search.any(kept).map(this::witness));
    Supplier<Witness> closest = () -> witness(search.closest(constraints));
    return search.proved() ? conflicts.explain(closest) : conflicts.unproved(closest.get());
  }

  private Optional<Plan.Solved> solve() {
    Optional<Plan.Solved> tried =
        floored == compiled ? Optional.empty() : solve(floored, search(floored, timeIsUp));
    return tried.or(() -> solve(compiled, search));
  }

  private Optional<Plan.Solved> solve(CompiledProblem within, Search by) {
    return by.best(constraints).map(answer -> checked(within, answer));
  }

  private Plan.Solved checked(CompiledProblem within, Answer answer) {
    List<Mix> shares = answer.mixture().marginals();
    for (ContractRow rule : within.rules()) {
      if (!rule.holds(shares)) {
        throw new PlanningException("The policy failed its check: " + rule.label());
      }
    }
    Plan.Solved plan =
        Assessment.of(within, ConstraintCheck.all(within, constraints), answer, warnings);
    for (ConstraintState state : plan.constraints()) {
      if (!state.holds()) {
        throw new PlanningException(
            "The policy failed its check: " + state.constraint().text() + " at " + state.value());
      }
    }
    return plan;
  }

  private Plan.Solved solveLoosened() {
    for (String rule : compiled.loosenRules()) {
      warnings.add("no policy keeps " + rule + ", so it is exceeded as little as possible.");
    }
    PolicyMixture closest = search.closest(constraints);
    CompiledProblem within = admitting(closest.marginals());
    List<ConstraintCheck> stated = ConstraintCheck.all(within, constraints);
    List<Constraint> loosened = stated.stream().map(check -> check.loosenedFor(closest)).toList();
    Answer answer =
        (within == compiled ? search : search(within, timeIsUp))
            .best(loosened)
            .orElseGet(() -> new Answer(closest, 0, new double[stated.size()]));
    return Assessment.of(within, stated, answer, warnings);
  }

  /**
   * An {@code always} may leave no mix of bindings within the share limits. These then give way.
   */
  private CompiledProblem admitting(List<Mix> policy) {
    List<Task> tasks = new ArrayList<>(compiled.problem.tasks());
    for (int t = 0; t < tasks.size(); t++) {
      Task task = tasks.get(t);
      if (!Assessment.allows(compiled.domains.get(t), policy.get(t))) {
        double[] shares = new double[task.candidates().size()];
        policy.get(t).addTo(shares, 1);
        tasks.set(
            t,
            task.map(
                c -> {
                  double share = Math.min(1, shares[task.candidates().indexOf(c)]);
                  return c.withShares(Math.min(c.minShare(), share), Math.max(c.maxShare(), share));
                }));
        warnings.add(
            "task '%s': no policy keeps both its share limits and the promises to instances, so the limits give way."
                .formatted(task.id()));
      }
    }
    return tasks.equals(compiled.problem.tasks())
        ? compiled
        : new CompiledProblem(
            new Problem(compiled.problem.composition(), tasks, compiled.problem.goals()));
  }

  private Witness witness(PolicyMixture mixture) {
    return constraint -> ConstraintCheck.of(compiled, constraint).value(mixture);
  }
}
