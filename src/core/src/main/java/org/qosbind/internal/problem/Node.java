package org.qosbind.internal.problem;

import java.util.List;
import java.util.Map;

/** One part of a {@link Composition}. Parts name their children by index in that composition. */
public sealed interface Node {

  /** The indices of the parts directly inside this one. */
  default List<Integer> children() {
    return List.of();
  }

  default boolean isParallel() {
    return this instanceof And || this instanceof Copies;
  }

  /** One call of a bound task. */
  record Call(String task) implements Node {}

  /**
   * A step without candidates. An attribute that it leaves out adds nothing.
   *
   * @param spread of its time
   */
  record Fixed(String element, Qos qos, Spread spread) implements Node {
    public Fixed(String element, Qos qos) {
      this(element, qos, Spread.NONE);
    }

    /** The name under which a step's values may hold its worst case for a route or an always. */
    public static String worst(Constraint constraint) {
      return Course.worst(constraint) + " for " + constraint.scope();
    }

    /** No attribute's name has a space. */
    public static boolean isWorst(String name) {
      return name.contains(" ");
    }

    /** The step with its worst case in place of its mean, if it has one that is worse. */
    public Fixed atWorst(Constraint constraint) {
      String name = constraint.attribute().name();
      double worst = qos.get(worst(constraint));
      return (constraint.upper() ? worst > qos.get(name) : worst < qos.get(name))
          ? new Fixed(element, qos.with(Map.of(name, worst)), spread)
          : this;
    }
  }

  /** Children that run one after the other. Without children, the step that does nothing. */
  record Seq(@Override List<Integer> children) implements Node {
    public Seq {
      children = List.copyOf(children);
    }
  }

  /** Children that all run, side by side. */
  record And(@Override List<Integer> children) implements Node {
    public And {
      children = List.copyOf(children);
    }
  }

  /** Children of which one runs. A child with probability 0 is still a route. */
  record Xor(@Override List<Integer> children, List<Double> probabilities) implements Node {
    public Xor {
      children = List.copyOf(children);
      probabilities = List.copyOf(probabilities);
      double sum = probabilities.stream().mapToDouble(p -> p >= 0 ? p : Double.NaN).sum();
      if (children.size() != probabilities.size() || !(Math.abs(sum - 1) < 1e-6)) {
        throw new IllegalArgumentException("Not one distribution: " + probabilities);
      }
    }
  }

  /**
   * A body that runs zero or more times in a row: before each run it goes on with {@code
   * probability}, and it stops after {@code count} runs. A body that runs at least once is a {@link
   * Seq} of the body and a loop.
   *
   * @param element the flow or activity on which users state the count
   */
  record Loop(String element, int body, double probability, int count) implements Node {
    /** The count of a loop that has none. */
    public static final int UNCOUNTED = Integer.MAX_VALUE;

    public Loop {
      boolean ends = probability < 1 || count != UNCOUNTED;
      if (count < 0 || !(probability >= 0 && probability <= 1) || !ends) {
        throw new IllegalArgumentException("No finite loop: " + probability + ", " + count);
      }
    }

    @Override
    public List<Integer> children() {
      return List.of(body);
    }

    /** The sum of probability^k for k from 1 to count. */
    public double expectedRuns() {
      if (probability == 1 || count == 0) {
        return count;
      }
      double ended = count == UNCOUNTED ? 1 : -Math.expm1(count * Math.log(probability));
      return probability * ended / (1 - probability);
    }
  }

  /** {@code count} runs of one body, side by side. */
  record Copies(int body, int count) implements Node {
    public Copies {
      if (count < 0) {
        throw new IllegalArgumentException("Negative count: " + count);
      }
    }

    @Override
    public List<Integer> children() {
      return List.of(body);
    }
  }
}
