package org.qosbind.internal.runtime.replanning;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The runtime's two threads; its root package describes them. Tests may pass executors that run
 * work at once.
 */
public record Threads(Executor sync, Executor solver) {
  public static final Threads DIRECT = new Threads(Runnable::run, Runnable::run);

  /** Does the work on the solver thread, and hands its result or its fault to the sync thread. */
  public <T> CompletableFuture<?> solve(
      Supplier<T> work, Consumer<T> then, Consumer<Throwable> onFault) {
    return CompletableFuture.supplyAsync(work, solver)
        .thenAcceptAsync(then, sync)
        .exceptionallyAsync(
            fault -> {
              onFault.accept(Objects.requireNonNullElse(fault.getCause(), fault));
              return null;
            },
            sync);
  }
}
