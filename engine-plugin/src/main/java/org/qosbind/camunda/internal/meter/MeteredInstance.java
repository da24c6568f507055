package org.qosbind.camunda.internal.meter;

import java.util.Map;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.JobEntity;
import org.camunda.bpm.engine.impl.persistence.entity.MessageEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.choice.ConcurrentBranches;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.meter.InstanceMeter;
import org.qosbind.internal.runtime.meter.InstanceMeter.Before;
import org.qosbind.internal.runtime.meter.InstanceRecord;
import org.qosbind.internal.runtime.meter.Measurements;
import org.qosbind.internal.runtime.meter.MeterBasis;
import org.qosbind.internal.runtime.routing.Router;

/** One instance within one command: its meter, and where that is stored. */
final class MeteredInstance {
  final ExecutionEntity instance;
  final InstanceMeter meter;

  /** Where it stood when the command first touched it. */
  final Position position;

  /** Null for a process without bound tasks. */
  private final @Nullable Router router;

  private final Map<String, InstanceRecord> unsaved;
  private final @Nullable MeterNotes notes;

  /** The instance that called it in this command. */
  @Nullable MeteredInstance caller;

  /** Whether it has reached an end event that throws, after which a caller may cancel it. */
  boolean threw;

  private boolean ended;

  /** A stored execution. While that has this revision, its token has not moved. */
  record Position(String executionId, int revision) {}

  MeteredInstance(
      Routers routers,
      @Nullable Router router,
      @Nullable MeterBasis basis,
      ExecutionEntity execution,
      boolean worked) {
    this.router = router;
    instance = execution.getProcessInstance();
    unsaved = routers.runtime().calls.unsaved;
    ExecutionEntity stored = execution;
    while (stored.getRevision() == 0 && stored.getParentId() != null) {
      stored = stored.getParent();
    }
    position = new Position(stored.getId(), stored.getRevision());
    boolean followed = isCalled(instance) || (basis != null && basis.followsInstances);
    notes = followed ? new MeterNotes(instance) : null;
    InstanceRecord record = notes == null ? new InstanceRecord() : notes.all();
    InstanceRecord earlier = record.isWhole() ? unsaved.remove(instance.getId()) : null;
    if (earlier != null) {
      record.merge(earlier);
    }
    Before before = record.isWhole() ? before(worked) : Before.WORKED;
    meter = new InstanceMeter(basis, record, before, routers.runtime().clock());
    if (earlier != null) {
      meter.takeOver(earlier);
    }
  }

  static boolean isCalled(ExecutionEntity instance) {
    return instance.getSuperExecutionId() != null;
  }

  private Before before(boolean worked) {
    JobEntity job = Context.getCommandContext().getCurrentJob();
    if (job instanceof MessageEntity && instance.getId().equals(job.getProcessInstanceId())) {
      return Before.QUEUED;
    }
    return worked || hasWork() ? Before.WORKED : Before.WAITED;
  }

  /** Asks the database, since loading another branch's lists could change its row. */
  private boolean hasWork() {
    CommandContext context = Context.getCommandContext();
    return ConcurrentBranches.canFork(instance.getProcessDefinition())
        && (!context
                .getExternalTaskManager()
                .findExternalTasksByProcessInstanceId(instance.getId())
                .isEmpty()
            || context.getJobManager().findJobsByProcessInstanceId(instance.getId()).stream()
                .anyMatch(MessageEntity.class::isInstance));
  }

  void end() {
    ended = true;
    meter.ended(instance.isDeleteRoot() && !threw);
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
      notes.write(position.executionId, meter::close);
    } else {
      meter.close(new InstanceRecord());
    }
  }

  void committed() {
    report(meter.committed());
  }

  /** Returns whether something is left to store. */
  boolean rolledBack() {
    report(meter.rolledBack(caller == null ? null : caller.meter));
    return keepUnsaved();
  }

  void report(Measurements shown) {
    if (router != null) {
      router.measured(shown, !ended);
    }
  }

  boolean keepUnsaved() {
    InstanceRecord rest = meter.unsaved();
    if (rest != null) {
      unsaved.merge(
          instance.getId(),
          rest,
          (first, second) -> {
            first.merge(second);
            return first;
          });
    }
    return rest != null;
  }
}
