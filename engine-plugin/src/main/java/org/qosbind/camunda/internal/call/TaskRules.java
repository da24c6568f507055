package org.qosbind.camunda.internal.call;

import java.util.Set;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.qosbind.internal.runtime.outcome.OutcomeReport;
import org.qosbind.internal.runtime.outcome.OutcomeRules;

/**
 * How one bound task's calls are judged.
 *
 * @param ownAttributes those that its process defines, whose names keep their meaning in reports
 */
public record TaskRules(OutcomeRules outcomes, Set<String> ownAttributes) {
  private static final String PROPERTY = "qosbind.rules";
  private static final TaskRules NONE = new TaskRules(OutcomeRules.DEFAULTS, Set.of());

  public void attachTo(ActivityImpl task) {
    task.setProperty(PROPERTY, this);
  }

  static TaskRules of(ExecutionEntity execution) {
    ActivityImpl task = execution.getActivity();
    return task != null && task.getProperty(PROPERTY) instanceof TaskRules rules ? rules : NONE;
  }

  /** Whether a report of this name tells of the outcome, and is no attribute's value. */
  boolean isAboutOutcome(String name) {
    return OutcomeReport.NAMES.contains(name) && !ownAttributes.contains(name);
  }
}
