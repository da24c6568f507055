package org.qosbind.camunda.internal.call;

import java.util.Objects;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.TimeoutVariable;
import org.qosbind.camunda.internal.choice.LoopRetries;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.camunda.internal.meter.Metering;
import org.qosbind.internal.estimate.Outcome;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.outcome.Evidence;
import org.qosbind.internal.runtime.outcome.OutcomeRules;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallContext;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Gives one call its verdict, while its task runs on this thread. A report can come after the call
 * has ended, so the verdict is acted on only as the task is over, before the next one picks. Calls
 * nest when a delegate starts another instance, or a worker's completion runs the next task.
 */
public final class Judgement {
  private static final ThreadLocal<@Nullable Judgement> CURRENT = new ThreadLocal<>();

  final Reports reports;
  private final @Nullable Judgement outer = CURRENT.get();
  private final ExecutionEntity execution;
  private final Call call;
  private final Routers routers;
  private final CallContext context;
  private final OutcomeRules rules;
  private final @Nullable LoopRetries loop;
  private final boolean external;

  /** Null until the call has ended. */
  private @Nullable Evidence evidence;

  private @Nullable Verdict actedOn;
  private boolean inCall;
  private boolean superseded;

  private Judgement(ExecutionEntity execution, Call call, Routers routers) {
    this.execution = execution;
    this.call = call;
    this.routers = routers;
    context = routers.context(execution);
    reports = new Reports(execution);
    rules = TaskRules.of(execution).outcomes();
    loop = FaultLog.TASKS.get("read a loop's failed calls", () -> LoopRetries.at(execution));
    external = ExternalCall.isExternal(execution.getActivity());
  }

  /** Makes this the thread's current call, until it is closed. */
  public static Judgement open(ExecutionEntity execution, Call call, Routers routers) {
    Judgement judgement = new Judgement(execution, call, routers);
    if (judgement.external) {
      new Metering(routers).resumed(execution);
      TimeoutVariable.watch(execution);
    }
    CURRENT.set(judgement);
    return judgement;
  }

  /** Marks the time in which a report from code can only mean this call. */
  void setInCall(boolean running) {
    inCall = running;
  }

  static @Nullable Reports reportsInCall() {
    Judgement current = CURRENT.get();
    return current != null && current.inCall ? current.reports : null;
  }

  /** Ends the call. */
  public void end(Evidence seen) {
    evidence = seen;
    call.end(verdict());
  }

  /** By what is known so far. */
  Verdict verdict() {
    return rules.judge(Objects.requireNonNullElse(evidence, Evidence.RETURN), reports.outcome());
  }

  /** Notes that another candidate takes over, so that this one ties no group. */
  void supersede() {
    superseded = true;
  }

  /** Notes that the model has turned a worker's report into a business error. */
  static void becameError(Object task, @Nullable String code) {
    Judgement current = of(task);
    if (current != null && current.evidence != null) {
      current.evidence = current.evidence.withErrorCode(code);
    }
  }

  /**
   * Removes the report variables that a task sees, and keeps them for its call if it has one.
   *
   * @param last whether nothing more of the task will run
   */
  static void collect(ExecutionEntity task, boolean last) {
    Judgement current = of(task);
    (current != null ? current.reports : new Reports(task)).collect();
    if (current != null && last) {
      current.act();
    }
  }

  /** For a task that is about to pick. The one before it may have skipped its output mapping. */
  static void beforePick(ExecutionEntity next) {
    Judgement current = CURRENT.get();
    if (current != null
        && Objects.equals(current.execution.getProcessInstanceId(), next.getProcessInstanceId())) {
      current.act();
    }
  }

  @SuppressWarnings("ReferenceEquality") // A command holds one object for each execution.
  private static @Nullable Judgement of(Object task) {
    Judgement current = CURRENT.get();
    return current != null && current.execution == task ? current : null;
  }

  private void act() {
    Verdict verdict = verdict();
    if (evidence == null || verdict.equals(actedOn)) {
      return;
    }
    call.revise(verdict);
    if (actedOn == null) {
      new Metering(routers)
          .attempted(execution, call, reports.values(), loop == null ? 0 : loop.earlier().size());
    }
    actedOn = verdict;
    if (loop != null) {
      loop.note(call.choice().candidateId(), verdict);
    }
    if (verdict.outcome() != Outcome.ANSWERED) {
      avoidInJobRetry();
    } else if (!superseded) {
      call.pinGroup(context);
    }
  }

  void avoidInJobRetry() {
    if (!external) {
      FaultLog.TASKS.run(
          "note a job's failed calls",
          () -> routers.jobs().failed(execution, call.choice().candidateId()));
    }
  }

  /** Closes the call, with all that was reported. */
  public void close() {
    try {
      reports.collect();
      act();
    } finally {
      // A null holds no class of ours, and is much cheaper than removing the entry.
      CURRENT.set(outer);
      call.close(reports.values());
    }
  }
}
