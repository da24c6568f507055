package org.qosbind.internal.runtime;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.routing.CallListener;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Passes events to the listener, and keeps its faults from the caller. Without a listener, an event
 * costs one read of a field. Thread-safe.
 */
final class Events implements CallListener {
  private static final String ACTIVITY = "update its meters";

  private final FaultLog faults;
  private volatile @Nullable RuntimeListener listener;

  Events(FaultLog faults) {
    this.faults = faults;
  }

  void listen(@Nullable RuntimeListener next) {
    listener = next;
  }

  @Override
  public void picked(
      DefinitionSource source, long policyVersion, String taskId, String candidateId) {
    if (listener != null) {
      tell(to -> to.picked(source, policyVersion, taskId, candidateId));
    }
  }

  @Override
  public void observed(
      DefinitionSource source, String taskId, String candidateId, Observation call) {
    if (listener != null) {
      tell(to -> to.observed(source, taskId, candidateId, call));
    }
  }

  void replanned(DefinitionSource source) {
    tell(to -> to.replanned(source));
  }

  <T> T timed(Supplier<T> solve) {
    long start = System.nanoTime();
    try {
      return solve.get();
    } finally {
      long nanos = System.nanoTime() - start;
      tell(to -> to.solved(nanos));
    }
  }

  void synced(Supplier<List<LoadedDefinition>> loaded) {
    tell(to -> to.synced(loaded.get()));
  }

  private void tell(Consumer<RuntimeListener> event) {
    RuntimeListener to = listener;
    if (to == null) {
      return;
    }
    faults.run(
        ACTIVITY,
        () -> {
          try {
            event.accept(to);
          } catch (LinkageError | AssertionError e) {
            // A listener runs on the application's version of a library, which may not fit.
            throw new IllegalStateException(e.toString(), e);
          }
        });
  }
}
