package org.qosbind.internal.planning.repeats;

import static org.qosbind.internal.problem.Attribute.AVAILABILITY;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Retries;

/**
 * The orders worth offering for one task: all of them if they are few. Else those that are best at
 * some prices.
 */
final class Orders {
  private static final int MOST_TO_LIST = 64;

  /** So many of an order's best candidates are each tried as its first. */
  private static final int LEADERS = 3;

  /** Orders that differ only in attempts rarer than this count as one, unless all are listed. */
  private static final double RARE = 1e-7;

  private final List<Candidate> open;
  private final Retries retries;

  /** How many different candidates one run can try. */
  private final int depth;

  /** By the ids of the part that matters. */
  private final Map<List<String>, List<Candidate>> found = new LinkedHashMap<>();

  Orders(List<Candidate> open, Retries retries) {
    this.open = open;
    this.retries = retries;
    int rounds = retries.after(1) == 0 ? 1 : retries.after(2) == 0 ? 2 : retries.rounds();
    depth = retries.failover() ? open.size() : Math.min(open.size(), rounds);
  }

  /**
   * Every candidate is first in at least one.
   *
   * @param anyFirst whether something may force calls on candidates that are best at no price
   * @param scarce the candidates that may have no room for fallbacks
   */
  List<List<Candidate>> find(
      Goals goals, Prices weights, boolean anyFirst, Predicate<Candidate> scarce) {
    PricedOrder best = best(weights);
    double count = 1;
    for (int at = 0; at < depth; at++) {
      count *= open.size() - at;
    }
    if (count <= MOST_TO_LIST) {
      list(List.of(), best.best());
      return List.copyOf(found.values());
    }
    offer(best, open.size(), scarce);
    List<Map.Entry<Attribute, Double>> units = units(goals, weights);
    for (int k = 0; k < units.size(); k++) {
      Attribute attribute = units.get(k).getKey();
      double unit = units.get(k).getValue();
      // Repeats shrink failure rates by orders of magnitude, so their price has a wider range.
      int most = attribute.equals(AVAILABILITY) ? 24 : 7;
      for (int power = -7; power <= most; power++) {
        offer(best(weights.plus(attribute, Math.scalb(unit, power))), LEADERS, scarce);
      }
      offer(
          best(weights.plus(attribute, Math.scalb(unit, 2 * most + 6))),
          anyFirst ? open.size() : LEADERS,
          scarce);
      for (Map.Entry<Attribute, Double> other : units.subList(0, k)) {
        for (int pair = 0; pair < 16; pair++) {
          Prices both =
              weights
                  .plus(attribute, Math.scalb(unit, 2 * (pair / 4) - 3))
                  .plus(other.getKey(), Math.scalb(other.getValue(), 2 * (pair % 4) - 3));
          offer(best(both), 1, scarce);
        }
      }
    }
    return List.copyOf(found.values());
  }

  /** For each attribute in use, the price at which it counts about as much as the weights. */
  private List<Map.Entry<Attribute, Double>> units(Goals goals, Prices weights) {
    Map<Attribute, Double> signs = new LinkedHashMap<>();
    weights.byAttribute().forEach((attribute, price) -> signs.put(attribute, Math.signum(price)));
    goals.constraints().forEach(c -> signs.put(c.attribute(), c.upper() ? 1.0 : -1.0));
    double scale = width(weights);
    List<Map.Entry<Attribute, Double>> units = new ArrayList<>();
    signs.forEach(
        (attribute, sign) -> {
          double width = attribute.equals(AVAILABILITY) ? 1 : width(Prices.NONE.plus(attribute, 1));
          if (width > 0 && !(attribute.equals(AVAILABILITY) && depth == open.size())) {
            units.add(Map.entry(attribute, sign * (scale > 0 ? scale : 1) / width));
          }
        });
    return units;
  }

  /** From the least price of an attempt to the median, or to the highest if those are the same. */
  private double width(Prices prices) {
    double[] all =
        open.stream().mapToDouble(c -> PricedOrder.attempt(c, prices)).sorted().toArray();
    double median = all[all.length / 2];
    return (median > all[0] ? median : all[all.length - 1]) - all[0];
  }

  private PricedOrder best(Prices prices) {
    return new PricedOrder(open, retries, prices);
  }

  private void list(List<Candidate> head, List<Candidate> rest) {
    if (head.size() == depth) {
      List<Candidate> order = new ArrayList<>(head);
      order.addAll(rest);
      add(order, 0);
      return;
    }
    for (int at = 0; at < rest.size(); at++) {
      List<Candidate> longer = new ArrayList<>(head);
      List<Candidate> left = new ArrayList<>(rest);
      longer.add(left.remove(at));
      list(longer, left);
    }
  }

  /** Candidates with a least share lead each order too, since they will be first at any price. */
  private void offer(PricedOrder priced, int leaders, Predicate<Candidate> scarce) {
    List<Candidate> order = priced.best();
    boolean sparing = order.stream().anyMatch(scarce);
    for (int at = 0; at < order.size(); at++) {
      if (at >= leaders && order.get(at).minShare() == 0) {
        continue;
      }
      List<Candidate> led = at == 0 ? order : priced.ledBy(order.get(at));
      add(led, RARE);
      if (sparing) {
        List<Candidate> spared = new ArrayList<>(led);
        spared.subList(1, spared.size()).sort(Comparator.comparing(scarce::test));
        add(spared, RARE);
      }
    }
  }

  private void add(List<Candidate> order, double rare) {
    List<String> key = new ArrayList<>();
    for (double reach = 1; key.size() < depth && reach > rare; ) {
      Candidate next = order.get(key.size());
      key.add(next.id());
      reach *= next.failureRate();
    }
    found.putIfAbsent(key, order);
  }
}
