package org.qosbind.camunda.internal.setup;

import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.internal.model.annotation.Symptoms;
import org.qosbind.internal.model.text.Mistake;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.outcome.OutcomeRules;
import org.qosbind.internal.runtime.support.Messages;
import org.qosbind.internal.runtime.support.Tuning;

/** Turns the plugin's properties into a runtime. */
final class Settings {
  private Settings() {}

  /** One exception lists all mistakes. */
  static QosRuntime newRuntime(QosBindPlugin plugin) {
    List<String> mistakes = new ArrayList<>();
    if (plugin.getCacheSize() < 1) {
      mistakes.add("cacheSize: must be at least 1, but is " + plugin.getCacheSize() + ".");
    }
    // Through its text, so that 0.02f is 0.02 and not 0.0199999995.
    double exploration = Double.parseDouble(Float.toString(plugin.getExplorationShare()));
    check("explorationShare", exploration, 0, 0.5, mistakes);
    check("coolDownMillis", (double) plugin.getCoolDownMillis(), 1, 86_400_000, mistakes);
    check("halfLifeSeconds", (double) plugin.getHalfLifeSeconds(), 1, 31_536_000, mistakes);
    ZoneId zone = zone(plugin.getTimeZone(), mistakes);
    checkSymptoms("failsOn", plugin.getFailsOn(), Symptoms.of(""), mistakes);
    checkSymptoms("rejectsOn", plugin.getRejectsOn(), Symptoms.of(plugin.getFailsOn()), mistakes);
    String catalog = plugin.getCatalog();
    CatalogSource source =
        catalog == null || catalog.isBlank() ? CatalogSource.NONE : new CatalogSource(catalog);
    if (!mistakes.isEmpty()) {
      // Alone, the catalog's mistakes wait for the store, which may hold a good copy.
      mistakes.addAll(source.read().mistakes());
      throw new ProcessEngineException(Messages.list("qosbind cannot start", mistakes));
    }
    Clock clock = plugin.getClock();
    InstantSource calendar =
        clock.equals(Clock.systemUTC()) ? () -> ClockUtil.getCurrentTime().toInstant() : clock;
    Tuning tuning =
        new Tuning(
            plugin.getSeed() == 0 ? ThreadLocalRandom.current().nextLong() : plugin.getSeed(),
            plugin.getCacheSize(),
            plugin.isMeasure(),
            exploration,
            Duration.ofMillis(plugin.getCoolDownMillis()),
            Duration.ofSeconds(plugin.getHalfLifeSeconds()),
            clock,
            calendar.withZone(zone),
            plugin.isRefuseOverBudget());
    return new QosRuntime(tuning, source, Planner::leastBreach);
  }

  static OutcomeRules outcomeRules(QosBindPlugin plugin) {
    return new OutcomeRules(
        Symptoms.of(plugin.getFailsOn()), Symptoms.of(plugin.getRejectsOn()), null);
  }

  private static void checkSymptoms(
      String name, @Nullable String text, Symptoms others, List<String> mistakes) {
    try {
      if (text != null && !text.isBlank()) {
        Symptoms.checked(text).apartFrom(others);
      }
    } catch (Mistake e) {
      mistakes.add(name + ": " + e.getMessage());
    }
  }

  private static ZoneId zone(String name, List<String> mistakes) {
    try {
      return ZoneId.of(String.valueOf(name).strip());
    } catch (DateTimeException e) {
      mistakes.add("timeZone: '" + name + "' is no time zone. Write one such as Europe/Berlin.");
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
