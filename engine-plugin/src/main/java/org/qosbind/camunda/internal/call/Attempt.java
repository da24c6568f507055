package org.qosbind.camunda.internal.call;

import java.time.Clock;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.camunda.bpm.engine.OptimisticLockingException;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.outcome.Evidence;
import org.qosbind.internal.runtime.routing.Call;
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
  private final Clock clock;
  private final Judgement judgement;
  private final @Nullable BooleanSupplier failover;
  private final @Nullable Attempt outer = CURRENT.get();
  private boolean running;
  private boolean left;
  private boolean askedForAnother;

  private Attempt(
      ExecutionEntity execution,
      Call call,
      Routers routers,
      ConnectorInputs connectorInputs,
      @Nullable BooleanSupplier failover) {
    this.connectorInputs = connectorInputs;
    this.execution = execution;
    this.call = call;
    this.failover = failover;
    clock = routers.runtime().clock();
    judgement = Judgement.open(execution, call, routers);
  }

  /**
   * Makes an attempt the thread's current one, until it is closed.
   *
   * @param failover prepares another attempt, and says whether there is one. Null for a task that
   *     does not fail over
   */
  static Attempt open(
      ExecutionEntity execution,
      Call call,
      Routers routers,
      ConnectorInputs connectorInputs,
      @Nullable BooleanSupplier failover) {
    Attempt attempt = new Attempt(execution, call, routers, connectorInputs, failover);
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

  /** The attempt of this execution, if it is the thread's current one. */
  static @Nullable Attempt of(@Nullable Object execution) {
    Attempt current = CURRENT.get();
    return current != null && current.belongsTo(execution) ? current : null;
  }

  /** Ends the call: what follows a task's leaving is not the provider's doing. */
  static void leaving(Object execution) {
    Attempt current = of(execution);
    if (current != null) {
      current.left = true;
      current.ended(Evidence.RETURN);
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
    T result = observe(code, returned -> Evidence.RETURN);
    if (mayWait && !left) {
      call.discardTime();
    }
    failOverIfAdvised();
    return result;
  }

  /** Runs a connector's request, whose response may tell of a failure. */
  @Nullable Object request(Callable<@Nullable Object> code, ConnectorResponses responses)
      throws Exception {
    Object response = observe(code, returned -> responses.evidence(returned, clock));
    if (!responses.reportOutcome(TaskRules.of(execution))) {
      failOverIfAdvised();
    }
    return response;
  }

  private <T> @Nullable T observe(
      Callable<@Nullable T> code, Function<@Nullable T, Evidence> reading) throws Exception {
    setRunning(true);
    call.start();
    try {
      T result = code.call();
      ended(reading.apply(result));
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
    judgement.setInCall(now);
  }

  private void ended(Evidence seen) {
    if (running) {
      setRunning(false);
      judgement.end(seen);
    }
  }

  private void threw(Throwable thrown) {
    boolean conflict = cause(thrown, OptimisticLockingException.class) != null;
    BpmnError error = cause(thrown, BpmnError.class);
    if (isUnresolved(thrown)) {
      setRunning(false);
    } else if (conflict) {
      ended(Evidence.RETURN);
      call.discardTime();
    } else {
      Evidence seen = Evidence.thrown(thrown, clock);
      ended(error == null ? seen : seen.withErrorCode(error.getErrorCode()));
    }
    judgement.reports.collect();
    // A plain exception goes on to the next candidate, whoever is to blame for it.
    if (call.hasOutcome()
        && !conflict
        && thrown instanceof Exception
        && (error == null || judgement.verdict().suggestsAnother())) {
      failOver();
    }
  }

  /** For a call that has returned. Once the task has left, it is too late. */
  void failOverIfAdvised() {
    if (failover != null && !left && call.hasOutcome()) {
      judgement.reports.peek();
      if (judgement.verdict().suggestsAnother()) {
        failOver();
      }
    }
  }

  private void failOver() {
    if (failover != null && !askedForAnother) {
      askedForAnother = true;
      if (failover.getAsBoolean()) {
        judgement.supersede();
        throw new FailOver();
      }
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

  private static <T> @Nullable T cause(Throwable thrown, Class<T> type) {
    return Messages.causes(thrown)
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst()
        .orElse(null);
  }

  void close() {
    // A null holds no class of ours, and is much cheaper than removing the entry.
    CURRENT.set(outer);
    judgement.close();
    if (!call.hasOutcome()) {
      // Nobody was called, perhaps as the endpoint names no bean. A retry should try another.
      call.abandon();
      judgement.avoidInJobRetry();
    }
  }
}
