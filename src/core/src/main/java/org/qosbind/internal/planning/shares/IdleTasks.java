package org.qosbind.internal.planning.shares;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.ColumnGeneration;
import org.qosbind.internal.lp.Optimum;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.LinearConstraint;
import org.qosbind.internal.planning.constraints.Utility;

/**
 * Gives the best candidates also to tasks that do not affect the utility: those without expected
 * visits, and those off the critical path. Neither utility nor constraints suffer.
 */
final class IdleTasks {
  private IdleTasks() {}

  static List<Mix> improve(
      CompiledProblem compiled, Utility utility, List<LinearConstraint> limits, List<Mix> policy) {
    boolean[] counted = new boolean[policy.size()];
    utility.losses().forEach(loss -> markLinear(loss.quantity(), counted));
    double[][] shortfalls = new double[policy.size()][0];
    double[] weights = new double[policy.size()];
    double worst = 0;
    for (int task = 0; task < counted.length; task++) {
      if (!counted[task]) {
        shortfalls[task] = Utility.shortfalls(compiled, task);
        weights[task] = 1;
        double least = Arrays.stream(shortfalls[task]).min().orElseThrow();
        worst = Math.max(worst, policy.get(task).mean(shortfalls[task]) - least);
      }
    }
    if (worst < 1e-12) {
      return policy;
    }
    List<Domain> domains = new ArrayList<>(compiled.domains);
    for (int task = 0; task < counted.length; task++) {
      if (counted[task]) {
        double[] shares = new double[domains.get(task).size()];
        policy.get(task).addTo(shares, 1);
        domains.set(task, Domain.limited(shares, shares));
      }
    }
    List<Term> kept = new ArrayList<>();
    utility.losses().forEach(loss -> kept.add(loss.tightAt(policy)));
    kept.addAll(compiled.terms(limits));
    Term shortfall = new Term(new Quantity(Formula.weighted(weights), shortfalls), 1 / worst, 0);
    return ColumnGeneration.solve(domains, List.of(shortfall), kept)
        .map(Optimum::policy)
        .filter(better -> limits.stream().allMatch(limit -> limit.holds(better)))
        .orElse(policy);
  }

  /** Marks the tasks whose candidates differ, and that reach the result through sums alone. */
  private static void markLinear(Quantity quantity, boolean[] counted) {
    Formula formula = quantity.formula();
    boolean[] direct = new boolean[formula.root() + 1];
    direct[formula.root()] = true;
    for (int i = formula.root(); i >= 0; i--) {
      if (direct[i] && formula.op(i) instanceof Formula.Sum sum) {
        for (int operand : sum.operands()) {
          direct[operand] = true;
        }
      } else if (direct[i] && formula.op(i) instanceof Formula.Leaf leaf) {
        double[] values = quantity.values()[leaf.task()];
        for (int j = 1; j < values.length && !counted[leaf.task()]; j++) {
          counted[leaf.task()] = values[j] != values[0];
        }
      }
    }
  }
}
