package org.qosbind.internal.model;

/** Counts the candidates of a file's tasks against the limit. For one use, by one thread. */
final class CandidateBudget {
  private long taken;

  /** Whether there is room for that many more. If not, the error is noted. */
  boolean take(int candidates, Place place) {
    taken += candidates;
    boolean room = taken <= Limits.CANDIDATES;
    if (!room) {
      // Placed at the file, so that a process lists it once.
      new Place(place.file(), "", "", place.errors())
          .error(
              "the tasks of this file have more candidates than the limit of "
                  + Limits.CANDIDATES
                  + ". A service counts once for each task that names it.");
    }
    return room;
  }
}
