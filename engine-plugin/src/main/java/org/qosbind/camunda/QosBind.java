package org.qosbind.camunda;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.camunda.bpm.engine.ProcessEngine;
import org.qosbind.camunda.internal.setup.Installation;

/**
 * Reads and steers the policies of one process engine. Thread-safe. Where the engine checks
 * authorizations or tenants, reading needs read permission on the process definition, and changing
 * needs update permission.
 *
 * <p>Not for users to implement, since later versions add methods.
 */
public interface QosBind {

  /**
   * The API of an engine.
   *
   * @throws IllegalStateException if the engine was built without {@link QosBindPlugin}
   */
  static QosBind of(ProcessEngine processEngine) {
    return Installation.of(processEngine).api();
  }

  /** The policy in force; empty if there is no such definition, or if it has no bound task. */
  Optional<ProcessPolicy> policy(String processDefinitionId);

  /**
   * The policies of the processes that steer this one, as far as the user may read them. See {@link
   * ProcessPolicy#steered}.
   */
  List<ProcessPolicy> callers(String processDefinitionId);

  /**
   * Changes some of a candidate's values and plans again. Every task that starts after this method
   * returns follows the new policy, in running instances too, unless they have a {@linkplain
   * ProcessPolicy#bindings binding}.
   *
   * <p>For a catalog candidate, the change reaches all tasks and processes of the tenant that use
   * the service. For an inline candidate, it reaches that task in all versions of the process where
   * the candidate has the same endpoint. The change is stored before this method returns, and
   * reaches other nodes within seconds. A rollback of the caller's transaction does not undo it.
   * Measurement starts afresh from the new values, and a value that is declared later replaces it.
   *
   * @param values by attribute name, in base units: milliseconds for times, fractions for
   *     percentages. Attributes that are left out keep their values.
   * @return the definition's new policy. If the constraints can no longer hold, it is the one that
   *     {@linkplain ProcessPolicy.Status#LEAST_BREACH breaks them least}.
   * @throws IllegalArgumentException if the definition, task, candidate or an attribute is unknown,
   *     or a value is out of range. Nothing is changed then.
   * @throws IllegalStateException if the definition's annotations have mistakes, so that it cannot
   *     be planned whatever the values, or if the change could not be stored
   */
  ProcessPolicy updateQos(
      String processDefinitionId, String taskId, String candidateId, Map<String, Double> values);

  /**
   * Forgets a candidate's updates and measured values, so that the declared ones count again. In
   * all else it is like {@link #updateQos}.
   */
  ProcessPolicy resetQos(String processDefinitionId, String taskId, String candidateId);

  /**
   * The state of a task's candidates, in the order of their declaration.
   *
   * @throws IllegalArgumentException if the definition or the task is unknown
   */
  List<CandidateState> candidates(String processDefinitionId, String taskId);

  /**
   * The state of each {@code total} constraint, in the order of their declaration.
   *
   * @throws IllegalArgumentException if the definition is unknown
   */
  List<BudgetState> budgets(String processDefinitionId);

  /**
   * The definition's last 50 policies, oldest first.
   *
   * @throws IllegalArgumentException if the definition is unknown
   */
  List<PolicyChange> history(String processDefinitionId);

  /**
   * Stops giving calls to a candidate, until it is restored. External tasks that wait for it move.
   * Calls under way go on, and it still takes those that nothing else may: in a group that is tied
   * to it, or where it alone is eligible. The change is stored and reaches as far as one by {@link
   * #updateQos}.
   *
   * @throws IllegalArgumentException if a name is unknown, or no other candidate of the task would
   *     take calls
   */
  ProcessPolicy drain(String processDefinitionId, String taskId, String candidateId);

  /** Undoes {@link #drain}. An ejected candidate still has to pass its probe. */
  ProcessPolicy restore(String processDefinitionId, String taskId, String candidateId);

  /**
   * The policy that {@link #updateQos} would give now. It changes nothing, but needs the same
   * permission.
   */
  ProcessPolicy previewQos(
      String processDefinitionId, String taskId, String candidateId, Map<String, Double> values);

  /** The same for {@link #drain}, or for {@link #restore} if {@code drained} is false. */
  ProcessPolicy previewDrain(
      String processDefinitionId, String taskId, String candidateId, boolean drained);

  /** The same for {@link #resetQos}. */
  ProcessPolicy previewReset(String processDefinitionId, String taskId, String candidateId);

  /**
   * Who changed the definition's candidates, newest first: the last 20 changes of each.
   *
   * @throws IllegalArgumentException if the definition is unknown
   */
  List<CandidateChange> changes(String processDefinitionId);
}
