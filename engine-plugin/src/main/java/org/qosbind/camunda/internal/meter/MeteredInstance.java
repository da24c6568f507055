package org.qosbind.camunda.internal.meter;

import java.time.Clock;
import java.util.List;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.JobEntity;
import org.camunda.bpm.engine.impl.persistence.entity.MessageEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.choice.ConcurrentBranches;
import org.qosbind.camunda.internal.choice.PolicyScope;
import org.qosbind.internal.runtime.meter.InstanceMeter;
import org.qosbind.internal.runtime.meter.InstanceMeter.Before;
import org.qosbind.internal.runtime.meter.InstanceRecord;
import org.qosbind.internal.runtime.meter.Measurements;
import org.qosbind.internal.runtime.meter.MeterBasis;
import org.qosbind.internal.runtime.meter.UnsavedRecords;
import org.qosbind.internal.runtime.routing.Router;

/** One instance within one command: its meter, and where that is stored. */
final class MeteredInstance {
  /** What the execution that the command first touched did until then, as far as its hook knows. */
  enum Until {
    WORKED,
    WAITED,
    /** It waited for the job that has just failed. */
    QUEUED,
    UNKNOWN
  }

  final ExecutionEntity instance;
  final InstanceMeter meter;

  /** Null for a process without bound tasks. */
  private final @Nullable Router router;

  /** The execution that the command first touched. */
  private final String anchor;

  private final @Nullable MeterNotes notes;
  private final List<UnsavedRecords.Entry> unsaved;

  /** Whether it was running when the command first touched it, and not being cancelled. */
  private final boolean ran;

  /** The instance that called it in this command. */
  @Nullable MeteredInstance caller;

  private boolean ended;

  MeteredInstance(
      @Nullable PolicyScope scope, ExecutionEntity execution, Until until, Clock clock) {
    router = scope == null ? null : scope.router();
    instance = execution.getProcessInstance();
    anchor = execution.getId();
    ran = !instance.isDeleteRoot();
    MeterBasis basis = router == null ? null : router.documents.instances.basis();
    boolean followed = isCalled(instance) || (basis != null && basis.followsInstances);
    notes = followed ? new MeterNotes(instance) : null;
    InstanceRecord record = notes == null ? new InstanceRecord() : notes.all();
    unsaved =
        router != null && record.isWhole()
            ? router.documents.instances.unsaved.of(instance.getId())
            : List.of();
    meter =
        new InstanceMeter(
            basis,
            scope == null ? "" : scope.prefix(),
            record,
            unsaved,
            record.isWhole() ? before(until) : Before.WORKED,
            clock);
  }

  static boolean isCalled(ExecutionEntity instance) {
    return instance.getSuperExecutionId() != null;
  }

  /** A timer's job waits for its time, and is queued only once it has failed. */
  static boolean isWork(JobEntity job) {
    return job instanceof MessageEntity || job.getExceptionByteArrayId() != null;
  }

  private Before before(Until until) {
    JobEntity job = Context.getCommandContext().getCurrentJob();
    if (until == Until.QUEUED
        || (job != null && isWork(job) && instance.getId().equals(job.getProcessInstanceId()))) {
      return Before.QUEUED;
    }
    boolean alone =
        until == Until.WAITED && !ConcurrentBranches.canFork(instance.getProcessDefinition());
    return until == Until.WORKED || (!alone && hadWork()) ? Before.WORKED : Before.WAITED;
  }

  /**
   * Asks the database, which has not seen this command. Loading a branch's lists could change its
   * row.
   */
  private boolean hadWork() {
    CommandContext context = Context.getCommandContext();
    return !context
            .getExternalTaskManager()
            .findExternalTasksByProcessInstanceId(instance.getId())
            .isEmpty()
        || context.getJobManager().findJobsByProcessInstanceId(instance.getId()).stream()
            .anyMatch(MeteredInstance::isWork);
  }

  /** The engine also cancels a called instance that ends by throwing an error to its caller. */
  void end() {
    ended = true;
    meter.ended(instance.isDeleteRoot() && !(ran && isCalled(instance)), isCalled(instance));
  }

  /** For an instance whose {@link #close} will follow. */
  void hideNotes() {
    if (notes != null) {
      notes.hide();
    }
  }

  /** Before the flush. */
  void close() {
    if (notes != null && notes.show() && meter.isWhole() && !ended) {
      notes.write(anchor, meter::close);
    } else {
      meter.close(new InstanceRecord());
    }
  }

  void committed() {
    if (router != null) {
      router.documents.instances.unsaved.saved(unsaved);
      router.measured(meter.committed(), !ended);
    }
  }

  void rolledBack() {
    leaveUnsaved(meter.rolledBack(caller == null ? null : caller.meter));
  }

  /** Reports what a transaction has shown that stores nothing in the instance. */
  void leaveUnsaved(Measurements shown) {
    InstanceRecord rest = meter.unsaved();
    if (router != null) {
      if (rest != null) {
        router.documents.instances.unsaved.add(instance.getId(), rest);
      }
      router.measured(shown, true);
    }
  }
}
