package org.qosbind.internal.model.annotation;

import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.SourceLocation;

/** Counts the candidates of a file's tasks against the limit. For one use, by one thread. */
public final class CandidateQuota {
  private long taken;

  /** Whether there is room for that many more. If not, the error is noted. */
  public boolean take(int candidates, SourceLocation location) {
    taken += candidates;
    boolean room = taken <= InputLimits.CANDIDATES;
    if (!room) {
      // Placed at the file, so that a process lists it once.
      new SourceLocation(location.file(), "", "", location.errors())
          .error(
              "the tasks of this file have more candidates than the limit of "
                  + InputLimits.CANDIDATES
                  + ". A service counts once for each task that names it.");
    }
    return room;
  }
}
