package org.qosbind.camunda.internal.setup;

import java.time.Clock;
import java.time.DateTimeException;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.budget.BudgetSettings;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.support.Messages;
import org.qosbind.internal.runtime.support.Tuning;

/** The plugin's properties, as they stood when the engine was built. */
public record Settings(
    @Nullable String catalog,
    boolean recordChoices,
    Tuning tuning,
    Clock clock,
    String timeZone,
    boolean refuseOverBudget) {

  /** The runtime that these settings describe. One exception lists all their mistakes. */
  QosRuntime newRuntime() {
    List<String> mistakes = new ArrayList<>();
    if (tuning.cacheSize() < 1) {
      mistakes.add("cacheSize: must be at least 1, but is " + tuning.cacheSize() + ".");
    }
    check("explorationShare", tuning.explorationShare(), 0, 0.5, mistakes);
    check("coolDownMillis", (double) tuning.coolDown().toMillis(), 1, 86_400_000, mistakes);
    check("halfLifeSeconds", (double) tuning.halfLife().toSeconds(), 1, 31_536_000, mistakes);
    ZoneId zone = zone(mistakes);
    CatalogSource source =
        catalog == null || catalog.isBlank() ? CatalogSource.NONE : CatalogSource.of(catalog);
    if (!mistakes.isEmpty()) {
      // Alone, the catalog's mistakes wait for the store, which may hold a good copy.
      mistakes.addAll(source.mistakes());
      throw new ProcessEngineException(Messages.list("qosbind cannot start", mistakes));
    }
    InstantSource calendar =
        clock.equals(Clock.systemUTC()) ? () -> ClockUtil.getCurrentTime().toInstant() : clock;
    return new QosRuntime(
        tuning,
        source,
        clock,
        new BudgetSettings(calendar, zone, refuseOverBudget),
        Planner::leastBreach);
  }

  private ZoneId zone(List<String> mistakes) {
    try {
      return ZoneId.of(String.valueOf(timeZone).strip());
    } catch (DateTimeException e) {
      mistakes.add(
          "timeZone: '" + timeZone + "' is no time zone. Write one such as Europe/Berlin.");
      return ZoneOffset.UTC;
    }
  }

  private static void check(
      String name, double value, double least, double most, List<String> mistakes) {
    if (!(value >= least && value <= most)) {
      mistakes.add(
          "%s: must be from %s to %s, but is %s."
              .formatted(name, Numbers.plain(least), Numbers.plain(most), Numbers.plain(value)));
    }
  }
}
