package org.qosbind.internal.policy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Spreads picks over keys in proportion to their shares. Thread-safe; a pick allocates nothing.
 *
 * <p>A key's deficit is its accrued share minus its picks. From a fresh start under fixed shares,
 * every deficit stays strictly between -1 and 1. Within that bound the order is random, so that two
 * selectors do not fall into step.
 */
public final class Selector<K> {
  /** Keeps rounding from turning a deficit of exactly 0 or 1 into an allowed one. */
  private static final double MARGIN = 1e-6;

  /** Bounds the work of one look-ahead, in visits to a key. */
  private static final int LOOK_AHEAD_WORK = 1 << 16;

  private final RandomGenerator random;
  private List<K> keys = List.of();
  private double[] shares = {};
  private double[] deficits = {};
  private double[] rates = {};
  private double[] summedOdds = {};

  /** The selector takes {@code random} over: nothing else may use it. */
  public Selector(RandomGenerator random) {
    this.random = random;
  }

  /** Replaces the shares. Deficits carry over; otherwise frequent changes starve small shares. */
  public synchronized void publish(Map<K, Double> published) {
    List<K> next = new ArrayList<>(published.keySet());
    next.removeIf(key -> !(published.getOrDefault(key, 0.0) > 0));
    double total = next.stream().mapToDouble(published::get).sum();
    if (next.isEmpty() || !Double.isFinite(total)) {
      throw new IllegalArgumentException("No shares to follow: " + published);
    }
    Map<K, Double> owed = new HashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      owed.put(keys.get(i), deficits[i]);
    }
    keys = next;
    shares = next.stream().mapToDouble(key -> published.getOrDefault(key, 0.0) / total).toArray();
    deficits = next.stream().mapToDouble(key -> owed.getOrDefault(key, 0.0)).toArray();
    rates = new double[shares.length];
    summedOdds = new double[shares.length];
    // Deficits must sum to 0, so those of dropped keys pass to the others.
    double sum = 0;
    for (double deficit : deficits) {
      sum += deficit;
    }
    for (int i = 0; i < deficits.length; i++) {
      deficits[i] -= sum * shares[i];
    }
  }

  public synchronized K pick() {
    if (keys.isEmpty()) {
      throw new IllegalStateException("No shares were published");
    }
    return keys.get(next(shares));
  }

  /**
   * Picks among the allowed keys, or returns null where none of them has a share. The others accrue
   * nothing meanwhile, so they take no burst when they return.
   */
  public synchronized @Nullable K pick(Predicate<K> allowed) {
    double total = 0;
    for (int i = 0; i < rates.length; i++) {
      rates[i] = allowed.test(keys.get(i)) ? shares[i] : 0;
      total += rates[i];
    }
    if (total == 0) {
      return null;
    }
    for (int i = 0; i < rates.length; i++) {
      rates[i] /= total;
    }
    return keys.get(next(rates));
  }

  /** The loops use arithmetic for conditions, since a processor cannot predict random branches. */
  private int next(double[] rate) {
    double uniform = random.nextDouble();
    double total = 0;
    double nextLead = 0;
    int due = 0;
    for (int i = 0; i < rate.length; i++) {
      if (rate[i] > 0) {
        double before = deficits[i];
        double deficit = before + rate[i];
        total += hazard(before, rate[i]) * below(MARGIN, deficit);
        nextLead += lead(deficit + rate[i]);
        due += below(1 - MARGIN, deficit);
        deficits[i] = deficit;
      }
      summedOdds[i] = total;
    }
    int chosen = total > 0 ? draw(uniform * total) : mostUrgent(rate);
    // A shortcut that spares most calls of leavesRoom: no key is due now, and by the next call the
    // keys that are ahead lead by less than one call together.
    boolean safe =
        due == 0 && nextLead < deficits[chosen] + rate[chosen] - 2 * MARGIN * rate.length;
    if (!safe && !leavesRoom(chosen, rate)) {
      chosen = mostUrgent(rate);
    }
    deficits[chosen] -= 1;
    return chosen;
  }

  /** 1 if a is less than b, else 0: the sign bit of their difference. */
  private static int below(double a, double b) {
    return (int) (Double.doubleToRawLongBits(a - b) >>> 63);
  }

  /** The same as max(0, -deficit). */
  private static double lead(double deficit) {
    return (Math.abs(deficit) - deficit) * 0.5;
  }

  /**
   * The chance that makes a key's next pick equally likely at every moment of its window. Each call
   * then goes to a key with about its share, whatever the call's number, which is what keeps two
   * selectors independent. A large share leans towards its plain rate, or the wait for a tiny share
   * would tilt its order for thousands of calls.
   */
  private static double hazard(double before, double rate) {
    double even = (rate - lead(before)) / Math.max(rate, 1 - Math.abs(before));
    return (1 - rate) * even + rate * rate;
  }

  private int draw(double point) {
    int passed = 0;
    for (int i = 0; i < summedOdds.length - 1; i++) {
      passed += 1 - below(point, summedOdds[i]);
    }
    return passed;
  }

  /**
   * Whether every deficit can stay below 1 after this pick: no more than h picks may fall due in
   * the next h calls. Deficits sum to 0, so that can only fail while the keys that are ahead lead
   * by a whole call together, and only until the chosen key would have been due anyway.
   */
  private boolean leavesRoom(int chosen, double[] rate) {
    for (int h = 0; h * rate.length < LOOK_AHEAD_WORK; h++) {
      if (deficits[chosen] + h * rate[chosen] >= 1 - MARGIN) {
        return true;
      }
      int due = 0;
      double lead = 0;
      for (int i = 0; i < rate.length; i++) {
        if (rate[i] > 0) {
          double deficit = deficits[i] + h * rate[i] + MARGIN - (i == chosen ? 1 : 0);
          due += Math.max(0, (int) deficit);
          lead += lead(deficit);
        }
      }
      if (due > h) {
        return false;
      }
      if (lead < 1 - 2 * MARGIN * rate.length) {
        return true;
      }
    }
    return false;
  }

  /** Earliest deadline first among the keys that are behind, which is always safe. */
  private int mostUrgent(double[] rate) {
    int urgent = -1;
    double earliest = Double.POSITIVE_INFINITY;
    int largest = -1;
    for (int i = 0; i < rate.length; i++) {
      if (rate[i] > 0) {
        double deadline = (1 - MARGIN - deficits[i]) / rate[i];
        if (deficits[i] > MARGIN && deadline < earliest) {
          earliest = deadline;
          urgent = i;
        }
        largest = largest < 0 || deficits[i] > deficits[largest] ? i : largest;
      }
    }
    return urgent >= 0 ? urgent : largest;
  }
}
