package org.qosbind.internal.runtime.budget;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;

/**
 * One calendar hour, day or month, from {@code start} to just before {@code end} in epoch
 * milliseconds.
 *
 * @param label names it in the store and sorts by time. That of a day or month does not depend on
 *     the zone, so a change of the setting keeps what was spent
 */
public record Period(String label, long start, long end) {

  static Period at(long millis, ChronoUnit unit, ZoneId zone) {
    ZonedDateTime now = Instant.ofEpochMilli(millis).atZone(zone);
    if (unit == ChronoUnit.HOURS) {
      // By the offset, so that an hour which the clocks repeat is two periods.
      Instant start = now.toOffsetDateTime().truncatedTo(unit).toInstant();
      return new Period(start.toString(), start.toEpochMilli(), start.plus(1, unit).toEpochMilli());
    }
    LocalDate first =
        unit == ChronoUnit.MONTHS ? now.toLocalDate().withDayOfMonth(1) : now.toLocalDate();
    return new Period(first.toString(), midnight(first, zone), midnight(first.plus(1, unit), zone));
  }

  private static long midnight(LocalDate day, ZoneId zone) {
    return day.atStartOfDay(zone).toInstant().toEpochMilli();
  }
}
