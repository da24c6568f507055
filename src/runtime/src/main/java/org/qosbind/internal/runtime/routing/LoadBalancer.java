package org.qosbind.internal.runtime.routing;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Collection;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.TradeOff;
import org.qosbind.internal.planning.TradeOff.Allowance;
import org.qosbind.internal.runtime.task.BoundTask;

/**
 * Picks for one task while a provider's time is not what the plan takes it to be: it queues calls,
 * or has just become far slower or quicker. Thread-safe.
 *
 * <p>It takes the candidate that loses the least utility at its predicted time. Each constraint has
 * a debt, which grows with what calls use beyond their allowance, and is the price of using more.
 * So the constraints hold in the long run (drift plus penalty). With time as the only goal, this is
 * the shortest expected delay.
 */
final class LoadBalancer {
  /** How much a call that uses one whole scale too much adds to the price. */
  private static final double GAIN = 0.05;

  /** Bounds what has to be made up after a constraint could not be kept. */
  private static final double HIGHEST_PRICE = 20;

  /** By constraint. They outlast policies. */
  @GuardedBy("this")
  private final Map<String, Double> prices = new HashMap<>();

  /** Null if none of the candidates is among those. */
  synchronized @Nullable String pick(BoundTask task, TradeOff terms, List<String> among) {
    long now = task.now();
    boolean queues = among.stream().anyMatch(id -> task.provider(id).load.queues(now));
    Map<String, Double> times = new LinkedHashMap<>();
    among.forEach(
        id ->
            times.put(
                id, task.provider(id).load.predict(terms.times().getOrDefault(id, 0.0), queues)));
    double utilityScale = scale(terms.losses().values(), terms.lossPerMilli(), terms);
    double[] scales =
        terms.allowances().stream()
            .mapToDouble(
                a ->
                    a.perMilli() != 0
                        ? Math.max(1, Math.abs(a.mean()))
                        : scale(a.uses().values(), 0, terms))
            .toArray();
    String best = null;
    double least = Double.POSITIVE_INFINITY;
    for (var entry : times.entrySet()) {
      String id = entry.getKey();
      double score =
          (terms.losses().getOrDefault(id, 0.0) + terms.lossPerMilli() * entry.getValue())
              / utilityScale;
      for (int k = 0; k < scales.length; k++) {
        Allowance allowance = terms.allowances().get(k);
        // The price as it would be after this call, so that no call may use without bound.
        double excess = excess(allowance, id, entry.getValue()) / scales[k];
        score +=
            Double.isInfinite(excess)
                ? excess
                : Math.max(0, prices.getOrDefault(allowance.constraint(), 0.0) + GAIN * excess / 2)
                    * excess;
      }
      if (Double.isFinite(score) && task.provider(id).load.needsSample(now)) {
        return id;
      }
      if (score < least) {
        best = id;
        least = score;
      }
    }
    for (int k = 0; best != null && k < scales.length; k++) {
      Allowance allowance = terms.allowances().get(k);
      double excess = excess(allowance, best, times.getOrDefault(best, 0.0)) / scales[k];
      prices.put(
          allowance.constraint(),
          Math.max(
              0,
              Math.min(
                  HIGHEST_PRICE,
                  prices.getOrDefault(allowance.constraint(), 0.0) + GAIN * excess)));
    }
    return best;
  }

  private static double excess(Allowance allowance, String candidate, double millis) {
    return allowance.uses().getOrDefault(candidate, 0.0)
        + allowance.perMilli() * millis
        - allowance.mean();
  }

  /** About how far the candidates lie apart, so that prices of about 1 decide between them. */
  private static double scale(Collection<Double> values, double perMilli, TradeOff terms) {
    DoubleSummaryStatistics finite =
        values.stream().mapToDouble(value -> value).filter(Double::isFinite).summaryStatistics();
    double scale =
        Math.max(0, finite.getMax() - finite.getMin())
            + Math.abs(perMilli) * Collections.min(terms.times().values());
    return scale > 0 ? scale : 1;
  }
}
