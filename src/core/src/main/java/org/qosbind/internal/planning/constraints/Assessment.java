package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Course;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** Works out what a policy leads to from its shares alone, trusting nothing of the solver. */
public final class Assessment {
  private static final double SHARE_TOLERANCE = 1e-8;

  private Assessment() {}

  public static Plan.Solved of(
      CompiledProblem compiled,
      List<ConstraintCheck> checks,
      Answer answer,
      List<String> warnings) {
    PolicyMixture mixture = answer.mixture();
    List<Mix> policy = mixture.marginals();
    Map<String, Double> reached = compiled.problem.composition().visits();
    Map<String, Double> visits = new LinkedHashMap<>();
    Map<String, Map<String, Double>> shares = new LinkedHashMap<>();
    Map<String, List<Policy.Chain>> chains = new LinkedHashMap<>();
    for (int t = 0; t < policy.size(); t++) {
      Task task = compiled.problem.tasks().get(t);
      visits.put(task.id(), reached.getOrDefault(task.id(), 0.0));
      shares.put(task.id(), shares(task, compiled.domains.get(t), policy.get(t)));
      chains.put(task.id(), chains(task, policy.get(t)));
    }
    chains.values().removeIf(List::isEmpty);
    Map<String, Double> expected = new LinkedHashMap<>();
    for (Attribute attribute : compiled.problem.goals().attributes()) {
      if (compiled.values(attribute).complete()) {
        expected.put(attribute.name(), compiled.mean(attribute, mixture));
      }
    }
    List<ConstraintState> states = new ArrayList<>();
    for (int c = 0; c < checks.size(); c++) {
      states.add(checks.get(c).state(mixture, answer.prices()[c]));
    }
    double utility = Utility.of(compiled).at(policy);
    return new Plan.Solved(
        new Policy(shares, bindings(compiled.problem, mixture), chains),
        utility,
        Math.max(0, 1 - answer.bound() - utility),
        Collections.unmodifiableMap(expected),
        Collections.unmodifiableMap(visits),
        List.copyOf(states),
        List.copyOf(warnings));
  }

  private static List<Policy.Binding> bindings(Problem problem, PolicyMixture mixture) {
    List<Policy.Binding> bindings = new ArrayList<>();
    if (problem.goals().perInstance()
        && mixture.components().stream().allMatch(PolicyMixture.Component::isBinding)) {
      for (PolicyMixture.Component component : mixture.components()) {
        Map<String, String> choice = new LinkedHashMap<>();
        for (int t = 0; t < component.policy().size(); t++) {
          Task task = problem.tasks().get(t);
          choice.put(
              task.id(),
              task.candidates().get(component.policy().get(t).candidates()[0]).firstId());
        }
        bindings.add(new Policy.Binding(component.share(), choice));
      }
    }
    return bindings;
  }

  private static Map<String, Double> shares(Task task, Domain domain, Mix mix) {
    if (!allows(domain, mix)) {
      throw new PlanningException("The shares of task '" + task.id() + "' failed their check");
    }
    Map<String, Double> shares = new LinkedHashMap<>();
    for (int k = 0; k < mix.candidates().length; k++) {
      double share = rounded(mix.shares()[k]);
      if (share > 0) {
        shares.merge(
            task.candidates().get(mix.candidates()[k]).firstId(), share, (a, b) -> rounded(a + b));
      }
    }
    return shares;
  }

  private static List<Policy.Chain> chains(Task task, Mix mix) {
    List<Policy.Chain> chains = new ArrayList<>();
    for (int k = 0; k < mix.candidates().length; k++) {
      Course course = task.candidates().get(mix.candidates()[k]).course();
      double share = rounded(mix.shares()[k]);
      if (course != null && share > 0 && course.order().size() > 1) {
        chains.add(new Policy.Chain(share, course.order()));
      }
    }
    return List.copyOf(chains);
  }

  /** Shows 0.5 where the arithmetic left 0.49999999999999994. */
  private static double rounded(double share) {
    return Math.rint(share * 1e14) / 1e14;
  }

  public static boolean allows(Domain domain, Mix mix) {
    double total = 0;
    for (double share : mix.shares()) {
      total += share;
    }
    return Math.abs(total - 1) <= SHARE_TOLERANCE && domain.admits(mix, SHARE_TOLERANCE);
  }
}
