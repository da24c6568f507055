package org.qosbind.camunda;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The policy of one process definition at one moment. Immutable and thread-safe; a re-plan makes a
 * new one. Values are in base units: milliseconds for times, fractions for percentages.
 *
 * <p>Not for users to implement, since later versions add methods.
 */
public interface ProcessPolicy {

  /** How the policy came about. Later versions may add constants. */
  enum Status {
    /** The best policy that meets every constraint. */
    OPTIMAL,
    /** The constraints cannot all hold with today's values; this policy breaks them least. */
    LEAST_BREACH,
    /** Planning failed. The last policy stays, or calls are spread evenly if there was none. */
    FALLBACK
  }

  /** How the policy stands to one {@code qos.constraint.<name>}. */
  interface ConstraintState {
    /** The constraint's name, without {@code qos.constraint.}. */
    String name();

    /** The constraint in base units, such as {@code mean cost <= 0.02}. */
    String text();

    /** The limit that the constraint sets. */
    double bound();

    /**
     * The planned value of what the constraint limits; for a total, {@link BudgetState#projected}.
     */
    double value();

    /** Whether the planned value is within the limit. */
    boolean holds();

    /**
     * The utility gained for each base unit by which the limit is loosened; 0 for {@code always}
     * and percentages.
     */
    double shadowPrice();

    /** How real instances stand to the limit, whatever the plan says. */
    Realised realised();
  }

  /** One candidate for every task, which an instance takes at its start and keeps. */
  interface Binding {
    /** The share of the instances that take it. */
    double share();

    /** The candidate's id, by task id. */
    Map<String, String> choice();
  }

  /** An order in which a task tries its candidates while calls fail. */
  interface Chain {
    /** The share of the task's first calls that start it. */
    double share();

    /** The candidates' ids: the first choice, then its fallbacks. */
    List<String> order();
  }

  /** The id of the definition that this policy binds. */
  String processDefinitionId();

  /** Counts the definition's policies from 1, and is the same on all nodes once they agree. */
  long version();

  /** How the policy came about; {@link #warnings} says why it is not optimal. */
  Status status();

  /** The ids of the bound tasks. */
  Set<String> tasks();

  /**
   * The called processes that this policy covers: each one's definition id, by the path of its call
   * activity, such as {@code billing} or {@code billing/tax}. Their tasks are among {@link #tasks},
   * as {@code billing/charge}.
   */
  Map<String, String> steered();

  /**
   * The share of a task's calls that each candidate gets, by candidate id. Every candidate is
   * listed, also those with a share of 0.
   *
   * @throws IllegalArgumentException if the task is not one of {@link #tasks}
   */
  Map<String, Double> shares(String taskId);

  /**
   * The planned orders of a task's attempts. Empty where the plan repeats no failed call of it.
   *
   * @throws IllegalArgumentException if the task is not one of {@link #tasks}
   */
  List<Chain> fallbacks(String taskId);

  /** From 0 (worst) to 1 (best) by the process's weights; NaN for a {@link Status#FALLBACK}. */
  double utility();

  /**
   * What instances choose from, where a constraint has the scope {@code always} or a percentage;
   * {@link #shares} are then their marginals. Empty where each call is picked by itself.
   */
  List<Binding> bindings();

  /** The most by which the best policy's utility can exceed {@link #utility}; NaN if that is. */
  double gap();

  /**
   * How many calls of this definition took another candidate than their instance's binding, as that
   * one had failed, was ejected or was gone. Counts under all policies so far, and on all nodes
   * within seconds.
   */
  long substitutions();

  /** How many of the {@link #substitutions} had no substitute known to keep every promise. */
  long breachingSubstitutions();

  /** The planned mean per instance, by attribute; empty for a {@link Status#FALLBACK}. */
  Map<String, Double> expected();

  /**
   * The mean of the recent instances, by attribute: their time, the share that ended well as {@code
   * availability}, and what else the goals name. Empty until one has been measured.
   */
  Map<String, Double> realised();

  /** The state of each constraint; empty for a {@link Status#FALLBACK}. */
  List<ConstraintState> constraints();

  /** What the plan had to assume, and what went wrong, as text for people. */
  List<String> warnings();
}
