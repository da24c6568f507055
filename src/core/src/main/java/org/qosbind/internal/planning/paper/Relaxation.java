package org.qosbind.internal.planning.paper;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qosbind.internal.evaluation.Values;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.ColumnGeneration;
import org.qosbind.internal.lp.Optimum;
import org.qosbind.internal.lp.knapsack.Shortlist;
import org.qosbind.internal.planning.constraints.Answer;
import org.qosbind.internal.planning.constraints.Assessment;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ConstraintCheck;
import org.qosbind.internal.planning.constraints.LinearConstraint;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.planning.constraints.StandIns;
import org.qosbind.internal.planning.constraints.Unknowns;
import org.qosbind.internal.planning.constraints.Utility;
import org.qosbind.internal.planning.repeats.Reading;
import org.qosbind.internal.planning.repeats.Repeats;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

/**
 * The paper's relaxed problem, in which constraints bound only averages. It also holds the deadline
 * and the random numbers of one search. Not thread-safe.
 */
public final class Relaxation {
  /** What the solver's tolerance can leave of a share that is constrained to 0. */
  private static final double RESIDUE = 2 * Term.TOLERANCE;

  public final CompiledProblem compiled;
  public final List<Term> losses;
  public final List<Constraint> constraints;

  /** For each constraint, its linear form; then the rules. */
  public final List<Term> terms;

  final List<ConstraintCheck> checks;
  public final List<String> warnings;
  final SplittableRandom random;

  private final Duration limit;
  private final long started = System.nanoTime();
  private int rounds;

  public Relaxation(Problem problem, Duration limit, long seed) {
    this(problem, Reading.STRICT, limit, seed);
  }

  public Relaxation(Problem problem, Reading reading, Duration limit, long seed) {
    Objections.check(new CompiledProblem(problem));
    List<String> guards = new ArrayList<>();
    Unknowns unknowns = Unknowns.of(StandIns.guard(problem, guards));
    compiled = new CompiledProblem(Repeats.expand(unknowns.guessed(), reading));
    warnings =
        Stream.of(guards, unknowns.warnings(), reading.warnings(), compiled.overflows())
            .flatMap(List::stream)
            .toList();
    losses = Utility.of(compiled).losses();
    constraints = problem.goals().constraints();
    terms = compiled.terms(LinearConstraint.all(compiled, constraints));
    checks = ConstraintCheck.all(compiled, constraints);

    random = new SplittableRandom(seed);
    this.limit = limit;
  }

  public boolean isRule(int c) {
    return c >= constraints.size();
  }

  boolean isPerInstance(int c) {
    return !isRule(c) && constraints.get(c).perInstance();
  }

  /** Whether a constraint implies its linear form. A percentage says nothing about the mean. */
  public boolean implies(int c) {
    return isRule(c) || !(constraints.get(c).scope() instanceof Scope.Percent);
  }

  /** Whether a single binding keeps a constraint exactly when it keeps its linear form. */
  public boolean isLinear(int c) {
    return isRule(c) || (implies(c) && !compiled.problem.isMeanOfMaximum(constraints.get(c)));
  }

  /** The linear forms, where one that is not implied is loosened until every policy keeps it. */
  public List<Term> implied() {
    List<Term> implied = new ArrayList<>(terms);
    for (int c = 0; c < implied.size(); c++) {
      if (!implies(c)) {
        Term term = terms.get(c);
        Values values = compiled.values(constraints.get(c).attribute());
        double[] worst = term.sign() > 0 ? values.highest() : values.lowest();
        implied.set(c, term.withOrigin(term.quantity().formula().evaluate(worst)));
      }
    }
    return implied;
  }

  /** One round: the best policy within these limits. */
  public Optional<Optimum> solve(List<Term> limits) {
    return solve(losses, limits);
  }

  Optional<Optimum> solve(List<Term> lowered, List<Term> limits) {
    rounds++;
    return ColumnGeneration.solve(compiled.domains, lowered, limits)
        .map(found -> found.map((task, mix) -> withoutResidue(mix)));
  }

  /** The best mix of these candidates alone, whatever their share limits. */
  Optional<Optimum> solveAmong(int[][] options) {
    Shortlist among = new Shortlist(options, List.of());
    return ColumnGeneration.solve(among.domains(), among.narrow(losses), among.narrow(implied()))
        .map(found -> found.map(among::widen));
  }

  private static Mix withoutResidue(Mix mix) {
    int[] kept =
        IntStream.range(0, mix.shares().length).filter(k -> mix.shares()[k] > RESIDUE).toArray();
    double total = Arrays.stream(kept).mapToDouble(k -> mix.shares()[k]).sum();
    return new Mix(
        Arrays.stream(kept).map(k -> mix.candidates()[k]).toArray(),
        Arrays.stream(kept).mapToDouble(k -> mix.shares()[k] / total).toArray());
  }

  boolean holds(int c, List<Mix> policy) {
    return isRule(c)
        ? terms.get(c).at(policy) <= LinearConstraint.TOLERANCE
        : checks.get(c).holds(policy);
  }

  boolean holds(List<Mix> policy) {
    return IntStream.range(0, terms.size()).allMatch(c -> holds(c, policy));
  }

  /** How far the constraint itself is exceeded, on the scale of its term. */
  double excess(int c, List<Mix> policy) {
    if (isRule(c) || constraints.get(c).scope() instanceof Scope.Total) {
      return terms.get(c).at(policy);
    }
    Constraint constraint = constraints.get(c);
    Aggregation aggregation = constraint.attribute().aggregation();
    double value = checks.get(c).value(policy);
    return terms.get(c).factor()
        * (aggregation.linear(value) - aggregation.linear(constraint.bound()));
  }

  double loss(List<Mix> policy) {
    return losses.stream().mapToDouble(loss -> loss.at(policy)).sum();
  }

  public int rounds() {
    return rounds;
  }

  Duration timeLeft() {
    return limit.minusNanos(System.nanoTime() - started);
  }

  boolean isLate() {
    return timeLeft().isNegative();
  }

  /** The plan of a policy, given a proven lower bound on the loss. */
  public Plan.Solved solved(List<Mix> policy, double bound) {
    Answer answer = new Answer(PolicyMixture.of(policy), bound, new double[checks.size()]);
    return Assessment.of(compiled, checks, answer, warnings);
  }

  public Plan.Infeasible none(boolean proved) {
    return new Plan.Infeasible(constraints, List.of(), proved);
  }
}
