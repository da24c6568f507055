package org.qosbind.camunda;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;

/**
 * How one {@code total} constraint stands in the current period, over all versions of the process,
 * all processes that name the same budget and, within seconds, all nodes. Immutable and
 * thread-safe. Amounts are in the attribute's unit.
 *
 * <p>Not for users to implement, since later versions add methods.
 */
public interface BudgetState {
  /** The code of the BPMN error that {@link QosBindPlugin#setRefuseOverBudget} turns on. */
  String ERROR_CODE = "qosbind.overBudget";

  /** The constraint's name, without {@code qos.constraint.}. */
  String name();

  /** The attribute that is summed. */
  String attribute();

  /** The kind of period: hours, days or months. */
  ChronoUnit period();

  /** The current period's first moment. */
  Instant periodStart();

  /** The next period's first moment. */
  Instant periodEnd();

  /** The most that a period may spend. For a named budget, the least of its processes' limits. */
  double limit();

  /** What this period has spent so far. */
  double spent();

  /**
   * What it will have spent at its end, under the policy in force and with the traffic that is
   * expected. A value above {@link #limit} is the warning ahead.
   */
  double projected();

  /** How far {@link #spent} is above {@link #limit}; 0 while it is not. */
  double excess();

  /** The name after {@code in}, in lower case; empty if the budget is this process's own. */
  Optional<String> sharedAs();

  /**
   * The parts of {@link #spent}, by the key of each process that has this budget now. What a called
   * process spends is its own part if it names the budget too, and else its caller's. Whoever may
   * read one of the processes gets the parts of all.
   */
  Map<String, Double> spentByProcess();
}
