package org.qosbind.internal.planning.repeats;

import static org.qosbind.internal.problem.Attribute.AVAILABILITY;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Retries;

/**
 * The best order of a task's candidates at given prices. With failover that is by the index rule:
 * the price of an attempt over its chance to answer. Without, a run may end before all have been
 * tried, so local moves improve on that.
 */
final class PricedOrder {
  private static final double LEAST_CHANCE = 1e-12;

  /** Local moves change so many of the first places, and look so many rounds ahead. */
  private static final int PLACES = 4;

  private static final int HORIZON = 12;

  private final List<Candidate> open;
  private final Retries retries;
  private final double between;
  private final double[] attempts;
  private final double[] fails;

  /** What a failed attempt costs besides, if none follows. */
  private final double[] givingUp;

  private final int[] byIndex;

  PricedOrder(List<Candidate> open, Retries retries, Prices prices) {
    this.open = open;
    this.retries = retries;
    between =
        retries.failover()
            ? 0
            : prices.of(a -> Attempts.addsUp(a) ? retries.between().get(a.name()) : 0);
    attempts = open.stream().mapToDouble(c -> attempt(c, prices)).toArray();
    fails = open.stream().mapToDouble(Candidate::failureRate).toArray();
    givingUp = open.stream().mapToDouble(c -> givingUp(c, prices)).toArray();
    Comparator<Integer> index =
        Comparator.comparingDouble(
            j -> (attempts[j] + fails[j] * between) / Math.max(LEAST_CHANCE, 1 - fails[j]));
    byIndex =
        IntStream.range(0, fails.length)
            .boxed()
            .sorted(index.thenComparingDouble(j -> fails[j]))
            .mapToInt(j -> j)
            .toArray();
  }

  static double attempt(Candidate candidate, Prices prices) {
    double fails = candidate.failureRate();
    return prices.of(
        attribute -> {
          double value = attribute.aggregation().linear(candidate.qos().get(attribute.name()));
          double failed = Attempts.addsUp(attribute) ? Attempts.failed(candidate, attribute) : 0;
          return attribute.equals(AVAILABILITY) ? 0 : (1 - fails) * value + fails * failed;
        });
  }

  private static double givingUp(Candidate candidate, Prices prices) {
    return prices.of(
        attribute -> {
          if (Attempts.addsUp(attribute)) {
            return Attempts.givenUp(candidate, attribute) - Attempts.failed(candidate, attribute);
          }
          return attribute.equals(AVAILABILITY)
              ? -1
              : attribute.aggregation().linear(candidate.qos().get(attribute.name()));
        });
  }

  List<Candidate> best() {
    return improved(byIndex.clone(), 0);
  }

  List<Candidate> ledBy(Candidate first) {
    int[] order = byIndex.clone();
    int at = 0;
    while (!open.get(order[at]).id().equals(first.id())) {
      at++;
    }
    move(order, at, 0);
    return improved(order, 1);
  }

  private List<Candidate> improved(int[] order, int fixed) {
    int places =
        retries.failover() ? 0 : Math.min(PLACES, Math.min(retries.rounds(), order.length));
    double least = price(order);
    for (double before = Double.POSITIVE_INFINITY; least < before; ) {
      before = least;
      for (int place = fixed; place < places; place++) {
        for (int from = place + 1; from < order.length; from++) {
          swap(order, from, place);
          if (price(order) >= least) {
            swap(order, from, place);
            move(order, from, place);
            if (price(order) >= least) {
              move(order, place, from);
            }
          }
          least = price(order);
        }
      }
    }
    return Arrays.stream(order).mapToObj(open::get).toList();
  }

  /** Of a run without failover. */
  private double price(int[] order) {
    double price = 0;
    double reach = 1;
    for (int round = 1; round <= HORIZON && reach > 0; round++) {
      int j = order[(round - 1) % order.length];
      double goesOn = round < HORIZON ? retries.after(round) : 0;
      price += reach * (attempts[j] + fails[j] * (goesOn * between + (1 - goesOn) * givingUp[j]));
      reach *= fails[j] * goesOn;
    }
    return price;
  }

  private static void swap(int[] order, int one, int other) {
    int kept = order[one];
    order[one] = order[other];
    order[other] = kept;
  }

  private static void move(int[] order, int from, int to) {
    int moved = order[from];
    if (from > to) {
      System.arraycopy(order, to, order, to + 1, from - to);
    } else {
      System.arraycopy(order, from + 1, order, from, to - from);
    }
    order[to] = moved;
  }
}
