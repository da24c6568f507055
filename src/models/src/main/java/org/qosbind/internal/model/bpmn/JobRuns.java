package org.qosbind.internal.model.bpmn;

import java.time.Duration;
import java.time.Period;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.xml.XmlElement;

/**
 * How often the engine runs a job that keeps failing.
 *
 * @param count with the first run
 * @param delay the mean of the milliseconds between two runs
 */
public record JobRuns(int count, double delay) {
  /** Outside a job, a failure goes to whoever started the transaction. */
  public static final JobRuns ONCE = new JobRuns(1, 0);

  private static final JobRuns DEFAULT = new JobRuns(3, 0);

  /** A cycle may have no end, and further runs hardly ever happen. */
  private static final int MOST = 100;

  private static final double DAY = 86_400_000;
  private static final Pattern REPEATED =
      Pattern.compile("R([0-9]{0,10})/(?:.*/)?(P[^/]*)(?:/.*)?");

  /** Those of the jobs that an element starts. */
  static JobRuns of(XmlElement element) {
    return Bpmn.child(element, "extensionElements").stream()
        .flatMap(extensions -> extensions.children().stream())
        .filter(child -> Annotated.EXTENSIONS.contains(child.namespace()))
        .filter(child -> Bpmn.is(child, "failedJobRetryTimeCycle"))
        .findFirst()
        .map(cycle -> read(cycle.text()))
        .orElse(DEFAULT);
  }

  /** Reads {@code R5/PT10S} or {@code PT1S,PT1M}. An expression counts as the default. */
  private static JobRuns read(String cycle) {
    try {
      Matcher repeated = REPEATED.matcher(cycle);
      if (repeated.matches()) {
        String times = repeated.group(1);
        long count = times.isEmpty() ? MOST : Math.min(MOST, Long.parseLong(times));
        return count < 2 ? ONCE : new JobRuns((int) count, millis(repeated.group(2)));
      }
      List<String> delays = List.of(cycle.split(",", -1));
      double mean = delays.stream().mapToDouble(JobRuns::millis).average().orElse(0);
      return new JobRuns(Math.min(MOST, delays.size() + 1), mean);
    } catch (DateTimeParseException | ArithmeticException e) {
      return DEFAULT;
    }
  }

  private static double millis(String duration) {
    String[] halves = duration.strip().split("T", 2);
    Period date =
        halves.length > 1 && halves[0].equals("P") ? Period.ZERO : Period.parse(halves[0]);
    double time = halves.length > 1 ? (double) Duration.parse("PT" + halves[1]).toMillis() : 0;
    return Math.max(
        0, (date.getYears() * 365.0 + date.getMonths() * 30.0 + date.getDays()) * DAY + time);
  }

  /** What can be relied on where either may be the case. */
  JobRuns orFewer(JobRuns other) {
    return other.count < count ? other : this;
  }
}
