package org.qosbind.camunda.internal.call;

import java.time.Clock;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.camunda.bpm.engine.OptimisticLockingException;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Observation;

/** One try of a task at one candidate, on the engine's thread. */
final class Attempt {
  private static final ThreadLocal<@Nullable Attempt> CURRENT = new ThreadLocal<>();
  private static final int DEEPEST_CAUSE = 100;

  private enum Phase {
    PREPARING,
    CALLING,
    DONE
  }

  /** Unwinds a failed call for the next. Without a cause, no error event can catch it. */
  static final class FailOver extends ProcessEngineException {
    private static final long serialVersionUID = 1;

    private FailOver() {
      super("The call is repeated with another candidate.");
    }
  }

  private final ExecutionEntity execution;
  private final Clock clock;
  private final BooleanSupplier onFailure;
  private final @Nullable Attempt outer = CURRENT.get();
  private final Reports reports;
  private Runnable onAnswer = () -> {};
  private Phase phase = Phase.PREPARING;
  private long startedAt;
  private long startNanos;
  private double millis = Double.NaN;
  private boolean failed;
  private boolean left;

  private Attempt(ExecutionEntity execution, Clock clock, BooleanSupplier onFailure) {
    this.execution = execution;
    this.clock = clock;
    this.onFailure = onFailure;
    this.reports = Reports.open(execution);
  }

  /**
   * Makes an attempt the thread's current one, until it is closed.
   *
   * @param onFailure hears of the provider's failure, and says whether another attempt follows
   */
  static Attempt open(ExecutionEntity execution, Clock clock, BooleanSupplier onFailure) {
    Attempt attempt = new Attempt(execution, clock, onFailure);
    CURRENT.set(attempt);
    return attempt;
  }

  /** The attempt that has yet to make its call, if this thread has one. */
  static @Nullable Attempt preparing() {
    Attempt current = CURRENT.get();
    return current != null && current.phase == Phase.PREPARING && !current.left ? current : null;
  }

  /** Stops the clock: what follows a task's leaving is not the provider's doing. */
  static void leaving(Object execution) {
    Attempt current = CURRENT.get();
    if (current != null && current.belongsTo(execution)) {
      current.left = true;
      current.answer();
    }
  }

  @SuppressWarnings("ReferenceEquality") // A command holds one object for each execution.
  boolean belongsTo(@Nullable Object other) {
    return execution == other;
  }

  /**
   * Runs and times the call itself.
   *
   * @param mayWait whether the code leaves the task by itself, and so waits for a signal if it does
   *     not. The time of such a call is not known
   */
  <T> @Nullable T call(Callable<@Nullable T> call, boolean mayWait) throws Exception {
    phase = Phase.CALLING;
    reports.setInCall(true);
    startedAt = clock.millis();
    startNanos = nanos();
    try {
      T result = call.call();
      answer();
      if (mayWait && !left) {
        millis = Double.NaN;
      }
      return result;
    } catch (Exception | Error e) {
      if (phase == Phase.CALLING) {
        stop();
        judge(e);
        if (phase == Phase.DONE && !failed) {
          onAnswer.run();
        }
      }
      throw e;
    }
  }

  private void judge(Throwable thrown) {
    Reports.collect(execution);
    if (isUnresolved(thrown)) {
      phase = Phase.PREPARING;
    } else if (has(thrown, OptimisticLockingException.class)) {
      millis = Double.NaN;
    } else if (!has(thrown, BpmnError.class)) {
      failed = true;
      if (thrown instanceof Exception && onFailure.getAsBoolean()) {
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

  private static boolean has(Throwable thrown, Class<?> type) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
        .limit(DEEPEST_CAUSE)
        .anyMatch(type::isInstance);
  }

  /** The listener hears that the provider has answered, before the task is left. */
  void onAnswer(Runnable listener) {
    onAnswer = listener;
  }

  private void answer() {
    if (phase == Phase.CALLING) {
      stop();
      onAnswer.run();
    }
  }

  private void stop() {
    if (phase == Phase.CALLING) {
      phase = Phase.DONE;
      reports.setInCall(false);
      long elapsed = nanos() - startNanos;
      millis = elapsed < 0 ? Double.NaN : elapsed / 1e6;
    }
  }

  /** The system's clock can jump, so only a clock that users have set is asked. */
  private long nanos() {
    return clock.equals(Clock.systemUTC())
        ? System.nanoTime()
        : TimeUnit.MILLISECONDS.toNanos(clock.millis());
  }

  /** Returns what was seen, or null if it never came to a call. */
  @Nullable Observation close() {
    // A null holds no class of ours, and is much cheaper than removing the entry.
    CURRENT.set(outer);
    Map<String, Double> reported = reports.close();
    return phase == Phase.DONE ? new Observation(startedAt, millis, failed, reported) : null;
  }
}
