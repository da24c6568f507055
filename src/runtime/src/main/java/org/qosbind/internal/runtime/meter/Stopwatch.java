package org.qosbind.internal.runtime.meter;

import org.qosbind.internal.runtime.meter.InstanceRecord.Field;

/**
 * An instance's time within one transaction. Its <i>work time</i> runs while any of its branches
 * has work to do, and stands still while all of them wait. A wait then counts as its fixed time
 * from where it began, so parallel waits overlap.
 */
final class Stopwatch {
  private final RecordChanges record;
  private final long began;

  /** From the end of the instance's last transaction to the start of this one. */
  final double gap;

  /** The work time when the transaction began, with what has been added to it since. */
  private double work;

  Stopwatch(RecordChanges record, long now, boolean waited) {
    this.record = record;
    began = now;
    double seen = record.all.get(Field.SEEN);
    // Two nodes' clocks can disagree.
    gap = Double.isNaN(seen) ? 0 : Math.max(0, (double) now - seen);
    work = record.all.orZero(Field.WORK, "") + (waited ? 0 : gap);
  }

  long began() {
    return began;
  }

  double work(double at) {
    return work + (at - (double) began);
  }

  double wall(double at) {
    return at - record.all.get(Field.START);
  }

  /** Sets the work time forward, unless it has got there by itself. */
  void reach(double workTime, long now) {
    work += Math.max(0, workTime - work((double) now));
  }

  void stop(long now) {
    record.add(Field.SEEN, "", (double) now, true);
    record.add(Field.WORK, "", work((double) Math.max(now, began)), true);
  }
}
