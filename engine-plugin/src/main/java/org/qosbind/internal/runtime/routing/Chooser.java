package org.qosbind.internal.runtime.routing;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the candidates of a call. Failed ones are given oldest first; null means none is left.
 */
public interface Chooser {
  /** For a task that has no candidate, as when its service is gone. */
  Chooser NONE =
      new Chooser() {
        @Override
        public @Nullable Choice choose() {
          return null;
        }

        @Override
        public @Nullable Choice retry(List<String> failed) {
          return null;
        }

        @Override
        public @Nullable Choice failover(List<String> failed) {
          return null;
        }
      };

  /** For the first attempt. */
  @Nullable Choice choose();

  /** A working candidate that has not failed this call, else the one that failed longest ago. */
  @Nullable Choice retry(List<String> failed);

  /** Any candidate that this call has not tried, working ones first. */
  @Nullable Choice failover(List<String> failed);
}
