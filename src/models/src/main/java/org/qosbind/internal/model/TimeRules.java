package org.qosbind.internal.model;

import java.util.Map;
import java.util.Optional;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.bpmn.JobRuns;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;

/**
 * What {@code qos.clock} and {@code qos.parallel} say about a process.
 *
 * @param stated whether it has either
 */
record TimeRules(ProcessClock clock, boolean overlapsAll, boolean stated) {
  static final TimeRules DEFAULT = new TimeRules(ProcessClock.WORK, false, false);

  private static final Map<String, ProcessClock> CLOCKS =
      Map.of("work", ProcessClock.WORK, "wall", ProcessClock.WALL, "calls", ProcessClock.CALLS);
  private static final Map<String, Boolean> OVERLAPS = Map.of("engine", false, "overlap", true);

  static TimeRules read(Annotated process, boolean bpel) {
    Optional<ProcessClock> clock =
        process.value(Key.CLOCK, text -> Spelling.keyword(text, "clock", CLOCKS));
    Optional<Boolean> overlaps =
        process.value(
            Key.PARALLEL, text -> Spelling.keyword(text, "way to run branches", OVERLAPS));
    if (bpel && !overlaps.orElse(true)) {
      process
          .location()
          .at(Key.PARALLEL.stem())
          .error("the branches of a WS-BPEL process always overlap. Remove it.");
    }
    return new TimeRules(
        clock.orElse(DEFAULT.clock),
        overlaps.orElse(bpel),
        clock.isPresent() || overlaps.isPresent());
  }

  Retries retries(boolean failover, JobRuns runs) {
    Qos between =
        clock == ProcessClock.CALLS || runs.delay() == 0
            ? Qos.NONE
            : Qos.of(Map.of(Attribute.RESPONSE_TIME.name(), runs.delay()));
    return Retries.of(failover, runs.count(), between);
  }
}
