package org.qosbind.internal.policy;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.qosbind.internal.problem.Constraint;

/** The answer to a problem. */
public sealed interface Plan {

  /**
   * A policy, with what it leads to.
   *
   * @param gap the most by which the program's optimum can exceed {@code utility}
   * @param expected the true mean per instance, for each attribute that all candidates have
   * @param visits expected calls per instance, for every task
   */
  record Solved(
      Policy policy,
      double utility,
      double gap,
      Map<String, Double> expected,
      Map<String, Double> visits,
      List<ConstraintState> constraints,
      List<String> warnings)
      implements Plan {

    /** Whether every constraint holds. */
    public boolean holds() {
      return constraints.stream().allMatch(ConstraintState::holds);
    }
  }

  /**
   * There is no policy.
   *
   * @param rules if not empty, these cannot hold whatever the constraints, and the conflict is
   *     empty
   * @param proved false if a search only found none in the time that it had
   * @param conflict a smallest set of constraints that cannot hold together
   * @param remedies each one a set of loosened constraints with which the whole problem has a
   *     policy
   */
  record Infeasible(
      List<Constraint> conflict,
      List<List<Constraint>> remedies,
      boolean proved,
      List<String> rules)
      implements Plan {

    public Infeasible(List<Constraint> conflict, List<List<Constraint>> remedies, boolean proved) {
      this(conflict, remedies, proved, List.of());
    }

    /** The conflict and its remedies, in two sentences for users. */
    public String explanation() {
      if (!rules.isEmpty()) {
        return "no policy keeps "
            + String.join(" and ", rules)
            + " within the other limits on its tasks' candidates. Raise a limit, or add a candidate.";
      }
      String cause = list(conflict) + " cannot hold" + (conflict.size() > 1 ? " together." : ".");
      cause =
          proved
              ? cause
              : "no policy for " + list(conflict) + " was found in time, though one may exist.";
      String cure = remedies.stream().map(Infeasible::list).collect(Collectors.joining("; or "));
      return remedies.isEmpty() ? cause : cause + " Nearest bounds that work: " + cure + ".";
    }

    private static String list(List<Constraint> constraints) {
      return constraints.stream()
          .map(c -> "'" + c.name() + "' (" + c.text() + ")")
          .collect(Collectors.joining(" and "));
    }
  }
}
