package org.qosbind.internal.runtime.budget;

import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.qosbind.internal.runtime.store.WriteBehind;

/**
 * What all nodes and versions of a process have spent of one attribute, in one kind of period.
 * Stored as JSON, so its components' names are a format.
 *
 * @param amounts by {@link Period#label}
 * @param paid what recent calls cost; it fades together with {@code planned}
 * @param planned what their policies expected them to cost
 * @param traffic by period, the instances' worth of calls
 * @param unplanned the part of {@code paid} by which called processes cost more than was planned
 * @param counted the instances that those three stand for; it fades like them
 */
record Spending(
    Map<String, Double> amounts,
    Forecast forecast,
    double paid,
    double planned,
    Map<String, Double> traffic,
    double unplanned,
    double counted) {
  static final Spending NONE = new Spending(Map.of(), Forecast.NONE, 0, 0, Map.of(), 0, 0);

  /** Nodes' clocks can disagree on the period, and calls can end in the next. */
  private static final int KEPT_PERIODS = 3;

  /** After so many further instances, one weighs 1/e in the markup. */
  private static final double INSTANCES_REMEMBERED = 500;

  /** What one node has not stored yet. Not thread-safe. */
  static final class Batch implements WriteBehind.Batch<Batch> {
    final Map<String, Double> amounts = new HashMap<>();
    final Map<String, Double> traffic = new HashMap<>();
    final NavigableMap<Long, Double> bySecond = new TreeMap<>();
    double planned;
    double unplanned;

    void add(String period, long at, double amount, double instances, double morePlanned) {
      amounts.merge(period, amount, Double::sum);
      if (instances != 0) {
        bySecond.merge(at / 1000, instances, Double::sum);
        traffic.merge(period, instances, Double::sum);
      }
      planned += morePlanned;
    }

    @Override
    public boolean isEmpty() {
      return amounts.isEmpty();
    }

    @Override
    public void addAll(Batch other) {
      other.amounts.forEach((period, amount) -> amounts.merge(period, amount, Double::sum));
      other.bySecond.forEach((second, more) -> bySecond.merge(second, more, Double::sum));
      other.traffic.forEach((period, more) -> traffic.merge(period, more, Double::sum));
      planned += other.planned;
      unplanned += other.unplanned;
    }
  }

  Spending {
    amounts = Map.copyOf(amounts);
    Objects.requireNonNull(forecast);
    // A stored account may lack it.
    traffic = Map.copyOf(Objects.requireNonNullElse(traffic, Map.of()));
  }

  double in(String period) {
    return amounts.getOrDefault(period, 0.0);
  }

  Spending plus(Batch batch, ChronoUnit period) {
    if (batch.amounts.isEmpty()) {
      return this;
    }
    NavigableMap<String, Double> next = new TreeMap<>(amounts);
    while (next.size() > KEPT_PERIODS && !batch.amounts.containsKey(next.firstKey())) {
      next.pollFirstEntry();
    }
    batch.amounts.forEach((label, amount) -> next.merge(label, amount, Double::sum));
    double instances = batch.bySecond.values().stream().mapToDouble(Double::doubleValue).sum();
    double kept = Math.exp(-Math.max(0, instances) / INSTANCES_REMEMBERED);
    double more = batch.amounts.values().stream().mapToDouble(Double::doubleValue).sum();
    Map<String, Double> byPeriod = new HashMap<>(traffic);
    batch.traffic.forEach((label, calls) -> byPeriod.merge(label, calls, Double::sum));
    byPeriod.keySet().retainAll(next.keySet());
    return new Spending(
        next,
        forecast.plus(batch.bySecond, period),
        paid * kept + more,
        planned * kept + batch.planned,
        byPeriod,
        unplanned * kept + batch.unplanned,
        counted * kept + instances);
  }

  /**
   * What calls cost for each unit that was planned, as reports and failover make the two differ.
   *
   * @param prior an amount that counts as having gone to plan, so that a few calls move little
   */
  double markup(double prior) {
    double own = paid - unplanned;
    return own > 0 && planned + prior > 0 ? (own + prior) / (Math.max(0, planned) + prior) : 1;
  }

  /** What an instance's called processes cost beyond the plan. No policy of the caller moves it. */
  double surcharge() {
    return unplanned / (Math.max(0, counted) + 1);
  }
}
