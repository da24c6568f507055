package org.qosbind.internal.planning.shares;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.ColumnGeneration;
import org.qosbind.internal.lp.Optimum;
import org.qosbind.internal.planning.constraints.Answer;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ContractRow;
import org.qosbind.internal.planning.constraints.LinearConstraint;
import org.qosbind.internal.planning.constraints.Search;
import org.qosbind.internal.planning.constraints.Utility;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.problem.Constraint;

/** Finds policies that pick each call by itself, for constraints on the long run. */
public record ShareSearch(CompiledProblem compiled) implements Search {

  @Override
  public Optional<Answer> best(List<Constraint> constraints) {
    List<LinearConstraint> limits = LinearConstraint.all(compiled, constraints);
    Utility utility = Utility.of(compiled);
    return Tightening.solve(compiled, utility.losses(), limits)
        .map(
            found -> {
              List<Mix> policy = IdleTasks.improve(compiled, utility, limits, found.policy());
              if (!(1 - found.bound() - utility.at(policy) <= ColumnGeneration.ACCEPTED_GAP)) {
                throw new PlanningException("The policy failed its check against the bound");
              }
              return new Answer(PolicyMixture.of(policy), found.bound(), found.prices());
            });
  }

  /** Tightening depends on the objective, so it gets the real one: else a remedy might not work. */
  @Override
  public Optional<PolicyMixture> any(List<Constraint> constraints) {
    List<LinearConstraint> limits = LinearConstraint.all(compiled, constraints);
    boolean tightens = limits.stream().anyMatch(LinearConstraint::boundsTrueMean);
    List<Term> losses = tightens ? Utility.of(compiled).losses() : List.of();
    return Tightening.find(compiled, losses, limits)
        .map(optimum -> PolicyMixture.of(optimum.policy()));
  }

  /** Among the policies of least linear breach, the fastest if a true mean is still too high. */
  @Override
  public PolicyMixture closest(List<Constraint> constraints) {
    List<LinearConstraint> limits = LinearConstraint.all(compiled, constraints);
    List<Term> terms = compiled.terms(limits);
    double[] weights = new double[terms.size()];
    Arrays.setAll(
        weights, c -> c < limits.size() ? limits.get(c).relativeWeight() : ContractRow.WEIGHT);
    List<Mix> closest = ColumnGeneration.leastBreach(compiled.domains, terms, weights);
    List<Term> times =
        limits.stream()
            .filter(limit -> limit.boundsTrueMean() && !limit.holds(closest))
            .map(limit -> Tightening.totalTime(compiled, limit))
            .toList();
    if (times.isEmpty()) {
      return PolicyMixture.of(closest);
    }
    List<Term> reached =
        terms.stream().map(term -> term.at(closest) > 0 ? term.tightAt(closest) : term).toList();
    return PolicyMixture.of(
        ColumnGeneration.solve(compiled.domains, times, reached)
            .map(Optimum::policy)
            .orElse(closest));
  }

  @Override
  public boolean proved() {
    return true;
  }
}
