package org.qosbind.internal.runtime.definition;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.runtime.support.FaultLog;

/** Tells a listener what one node does, and keeps the listener's faults to itself. Thread-safe. */
public final class Events {
  /** Called from many threads, which it must not keep waiting. */
  public interface Listener {
    /** A call got its candidate, for a first attempt or a repeated one. */
    void picked(DefinitionSource source, long policyVersion, String taskId, String candidateId);

    void observed(DefinitionSource source, String taskId, String candidateId, Observation call);

    /** A definition's input changed, and this node made the next policy. */
    void replanned(DefinitionSource source);

    /** The solver ran once. */
    void solved(long nanos);

    /** A round of the sync thread has ended. */
    void synced();
  }

  private volatile @Nullable Listener listener;

  /** Replaces the listener; null leaves none. */
  public void listen(@Nullable Listener next) {
    listener = next;
  }

  public void tell(Consumer<Listener> event) {
    Listener to = listener;
    try {
      if (to != null) {
        event.accept(to);
      }
    } catch (RuntimeException | LinkageError | AssertionError e) {
      // A listener runs on the application's version of a library, which may not fit.
      FaultLog.TASKS.warn("update its meters", e);
    }
  }
}
