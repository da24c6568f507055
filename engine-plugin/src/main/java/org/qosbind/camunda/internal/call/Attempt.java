package org.qosbind.camunda.internal.call;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.camunda.bpm.engine.OptimisticLockingException;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallContext;
import org.qosbind.internal.runtime.support.Messages;

/** Tells a {@link Call} on the engine's thread when its code is entered, and how that ends. */
final class Attempt {
  private static final ThreadLocal<@Nullable Attempt> CURRENT = new ThreadLocal<>();

  /** Unwinds a failed call for the next. Without a cause, no error event can catch it. */
  static final class FailOver extends ProcessEngineException {
    private static final long serialVersionUID = 1;

    private FailOver() {
      super("The call is repeated with another candidate.");
    }
  }

  final ConnectorInputs connectorInputs;
  private final ExecutionEntity execution;
  private final Call call;
  private final CallContext context;
  private final BooleanSupplier onFailure;
  private final @Nullable Attempt outer = CURRENT.get();
  private final Reports reports;
  private boolean running;
  private boolean left;

  private Attempt(
      ExecutionEntity execution,
      Call call,
      CallContext context,
      ConnectorInputs connectorInputs,
      BooleanSupplier onFailure) {
    this.connectorInputs = connectorInputs;
    this.execution = execution;
    this.call = call;
    this.context = context;
    this.onFailure = onFailure;
    this.reports = Reports.open(execution);
  }

  /**
   * Makes an attempt the thread's current one, until it is closed.
   *
   * @param onFailure hears of the provider's failure, and says whether another attempt follows
   */
  static Attempt open(
      ExecutionEntity execution,
      Call call,
      CallContext context,
      ConnectorInputs connectorInputs,
      BooleanSupplier onFailure) {
    Attempt attempt = new Attempt(execution, call, context, connectorInputs, onFailure);
    CURRENT.set(attempt);
    return attempt;
  }

  /** The attempt that has yet to make its call, if this thread has one. */
  static @Nullable Attempt preparing() {
    Attempt current = CURRENT.get();
    return current != null && !current.running && !current.left && !current.call.hasOutcome()
        ? current
        : null;
  }

  /** Ends the call: what follows a task's leaving is not the provider's doing. */
  static void leaving(Object execution) {
    Attempt current = CURRENT.get();
    if (current != null && current.belongsTo(execution)) {
      current.left = true;
      current.answered();
    }
  }

  @SuppressWarnings("ReferenceEquality") // A command holds one object for each execution.
  boolean belongsTo(@Nullable Object other) {
    return execution == other;
  }

  String endpoint() {
    return call.choice().endpoint();
  }

  /**
   * Runs the user's code that makes the call.
   *
   * @param mayWait whether the code leaves the task by itself, and so waits for a signal if it does
   *     not. The time of such a call is not known
   */
  <T> @Nullable T run(Callable<@Nullable T> code, boolean mayWait) throws Exception {
    setRunning(true);
    call.start();
    try {
      T result = code.call();
      answered();
      if (mayWait && !left) {
        call.discardTime();
      }
      return result;
    } catch (Exception | Error e) {
      if (running) {
        threw(e);
      }
      throw e;
    }
  }

  private void setRunning(boolean now) {
    running = now;
    reports.setInCall(now);
  }

  private void answered() {
    if (running) {
      setRunning(false);
      call.end(Verdict.ANSWER);
      call.pinGroup(context);
    }
  }

  private void threw(Throwable thrown) {
    boolean conflict = has(thrown, OptimisticLockingException.class);
    boolean failed = false;
    if (isUnresolved(thrown)) {
      setRunning(false);
    } else if (conflict || has(thrown, BpmnError.class)) {
      answered();
    } else {
      setRunning(false);
      call.end(Verdict.FAILURE);
      failed = true;
    }
    if (conflict) {
      call.discardTime();
    }
    Reports.collect(execution);
    if (failed && thrown instanceof Exception && onFailure.getAsBoolean()) {
      throw new FailOver();
    }
  }

  /** An expression that names an unknown bean, variable or method has called nobody. */
  private static boolean isUnresolved(Throwable thrown) {
    Throwable cause = thrown.getCause();
    // By name, since engine builds keep the expression language in different packages.
    return thrown instanceof ProcessEngineException
        && cause != null
        && Set.of("PropertyNotFoundException", "MethodNotFoundException")
            .contains(cause.getClass().getSimpleName());
  }

  private static boolean has(Throwable thrown, Class<?> type) {
    return Messages.causes(thrown).anyMatch(type::isInstance);
  }

  /** Returns what the task has reported. */
  Map<String, Double> close() {
    // A null holds no class of ours, and is much cheaper than removing the entry.
    CURRENT.set(outer);
    return reports.close();
  }
}
