package org.qosbind.camunda.internal.call;

import java.util.ArrayList;
import java.util.List;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.migration.validation.instruction.MigrationInstructionValidationReportImpl;
import org.camunda.bpm.engine.impl.migration.validation.instruction.MigrationInstructionValidator;
import org.camunda.bpm.engine.impl.migration.validation.instruction.SameBehaviorInstructionValidator;
import org.camunda.bpm.engine.impl.migration.validation.instruction.ValidatingMigrationInstruction;
import org.camunda.bpm.engine.impl.migration.validation.instruction.ValidatingMigrationInstructions;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;

/** The engine's check that a migration keeps a task's kind, blind to {@link MeasuredBehavior}. */
public final class UnwrappingValidator extends SameBehaviorInstructionValidator {

  public static void replaceIn(ProcessEngineConfigurationImpl configuration) {
    List<MigrationInstructionValidator> validators =
        new ArrayList<>(configuration.getMigrationInstructionValidators());
    validators.replaceAll(
        v ->
            v.getClass() == SameBehaviorInstructionValidator.class ? new UnwrappingValidator() : v);
    configuration.setMigrationInstructionValidators(validators);
    configuration.getMigrationInstructionGenerator().migrationInstructionValidators(validators);
  }

  @Override
  public void validate(
      ValidatingMigrationInstruction instruction,
      ValidatingMigrationInstructions instructions,
      MigrationInstructionValidationReportImpl report) {
    Class<?> source = kind(instruction.getSourceActivity());
    Class<?> target = kind(instruction.getTargetActivity());
    if (!sameBehavior(source, target)) {
      report.addFailure(
          "Activities have incompatible types (%s is not compatible with %s)"
              .formatted(source.getSimpleName(), target.getSimpleName()));
    }
  }

  private static Class<?> kind(ActivityImpl activity) {
    return MeasuredBehavior.unwrap(activity.getActivityBehavior()).getClass();
  }
}
