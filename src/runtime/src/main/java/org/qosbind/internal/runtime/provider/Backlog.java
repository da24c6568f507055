package org.qosbind.internal.runtime.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one of a provider's external tasks in view, to notice that none is fetched. Thread-safe.
 */
public final class Backlog {

  /** A task, with when it was created and last looked up, and its provider's calls until then. */
  public record Witness(String execution, long created, long checked, long calls) {}

  @GuardedBy("this")
  private @Nullable Witness witness;

  /** Takes this task, unless one is in view. */
  public synchronized void watch(Witness task) {
    if (witness == null) {
      witness = task;
    }
  }

  /** Whether the provider has finished no call since a task that was created before that time. */
  public synchronized boolean silent(long before, long calls) {
    return witness != null && witness.created() <= before && witness.calls() == calls;
  }

  /** Gives up the task in view once it has waited that long, so that one thread looks it up. */
  public synchronized @Nullable Witness takeOverdue(long now, long patience) {
    Witness task = witness;
    if (task == null || now - task.checked() < patience) {
      return null;
    }
    witness = null;
    return task;
  }
}
