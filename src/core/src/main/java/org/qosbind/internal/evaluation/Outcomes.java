package org.qosbind.internal.evaluation;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Task;

/** An attribute of single instances, where every call and every choice is an independent draw. */
public final class Outcomes {
  /** A loop without a count is followed until it goes on with less than this probability. */
  private static final double NEGLIGIBLE = 1e-13;

  /** Shared among the doublings of all loops, so that many long loops do not take seconds. */
  private static final long ATOMS_FOR_LOOPS = 1 << 20;

  /** The least value over an instance that runs no step with a value. */
  public static final double NO_STEP = 1e200;

  private final Composition composition;
  private final Attribute attribute;
  private final Function<String, Distribution> calls;
  private final int resolution;

  /** A least value is worked out as the largest of the negated values. */
  private final boolean least;

  private final Distribution nothing;
  private boolean exact = true;

  /**
   * Prepares to aggregate one attribute.
   *
   * @param calls for each task, the distribution of one call, on the aggregation's linear scale
   */
  public Outcomes(
      Composition composition, Attribute attribute, Function<String, Distribution> calls) {
    this.composition = composition.of(attribute);
    this.attribute = attribute;
    this.calls = calls;
    least = attribute.aggregation() == Aggregation.MIN;
    nothing = least ? Distribution.point(-NO_STEP) : Distribution.ZERO;
    int size = this.composition.nodes().size();
    long affordable = ATOMS_FOR_LOOPS / Math.max(1, doublings(this.composition));
    resolution = (int) Math.min(size <= 32 ? 1 << 14 : 1 << 10, Math.max(1 << 8, affordable));
  }

  /** One call of a task under a mix, on the linear scale, with {@code shift} taken off. */
  public static Distribution call(Attribute attribute, Task task, Mix mix, double shift) {
    double[] column = task.column(attribute.name());
    Aggregation aggregation = attribute.aggregation();
    Distribution call = Distribution.ZERO;
    double covered = 0;
    for (int k = 0; k < mix.candidates().length; k++) {
      int j = mix.candidates()[k];
      Candidate candidate = task.candidates().get(j);
      double value = column != null ? column[j] : candidate.qos().get(attribute.name());
      Spread spread = candidate.spread(attribute);
      Distribution one =
          spread.varies()
              ? Distribution.of(spread).map(factor -> aggregation.linear(factor * value) - shift)
              : Distribution.point(aggregation.linear(value) - shift);
      covered += mix.shares()[k];
      call = k == 0 ? one : call.mix(one, mix.shares()[k] / covered);
    }
    return call;
  }

  private static long doublings(Composition composition) {
    long doublings = 0;
    for (Node node : composition.nodes()) {
      if (node instanceof Node.Loop loop) {
        int rounds = rounds(loop.probability(), loop.count());
        doublings += Integer.SIZE - Integer.numberOfLeadingZeros(rounds);
      }
    }
    return doublings;
  }

  private static int rounds(double probability, int count) {
    double needed = probability < 1 ? Math.log(NEGLIGIBLE) / Math.log(probability) : count;
    return (int) Math.min(count, Math.ceil(needed));
  }

  /** On the linear scale; for an average, of the sum over the calls. */
  public Distribution distribution() {
    Distribution[] parts = new Distribution[composition.nodes().size()];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = distribution(composition.nodes().get(i), parts);
    }
    return least ? parts[composition.root()].map(value -> -value) : parts[composition.root()];
  }

  /** Whether nothing had to be coarsened so far. */
  public boolean isExact() {
    return exact;
  }

  /** The mean of a critical path. Only parallel parts need their whole distribution. */
  public double meanCriticalPath() {
    List<Node> nodes = composition.nodes();
    boolean[] parallel = composition.within(Node::isParallel);
    Distribution[] parts = new Distribution[nodes.size()];
    double[] means = new double[nodes.size()];
    for (int i = 0; i < means.length; i++) {
      Node node = nodes.get(i);
      List<Integer> children = node.children();
      if (parallel[i] || children.isEmpty()) {
        parts[i] = distribution(node, parts);
        means[i] = parts[i].mean();
      } else {
        for (int k = 0; k < children.size(); k++) {
          means[i] += Composition.expectedRuns(node, k) * means[children.get(k)];
        }
      }
    }
    return means[composition.root()];
  }

  /** The mean of a product, which exceeds the product of the means of logarithms. */
  public double meanProduct() {
    double[] means = new double[composition.nodes().size()];
    for (int i = 0; i < means.length; i++) {
      Node node = composition.nodes().get(i);
      if (node.children().isEmpty()) {
        Distribution step = step(node);
        for (int atom = 0; atom < step.size(); atom++) {
          means[i] += step.mass(atom) * Math.exp(step.value(atom));
        }
      } else if (node instanceof Node.Xor xor) {
        for (int k = 0; k < xor.children().size(); k++) {
          means[i] += xor.probabilities().get(k) * means[xor.children().get(k)];
        }
      } else if (node instanceof Node.Loop loop) {
        // The sum of (1 - p) (p m)^k for k below the count, and (p m)^count.
        double ratio = loop.probability() * means[loop.body()];
        double full = Math.pow(ratio, loop.count());
        double series = ratio == 1 ? loop.count() : (1 - full) / (1 - ratio);
        means[i] = (loop.probability() == 1 ? 0 : (1 - loop.probability()) * series) + full;
      } else if (node instanceof Node.Copies copies) {
        means[i] = Math.pow(means[copies.body()], copies.count());
      } else {
        means[i] = 1;
        for (int child : node.children()) {
          means[i] *= means[child];
        }
      }
    }
    return means[composition.root()];
  }

  /**
   * The highest or lowest linear value that has a probability above 0; infinite where a loop
   * without a count adds to it. Not for averages, which do not follow from the extremes of the
   * parts.
   */
  public double extreme(boolean highest) {
    double[] parts = new double[composition.nodes().size()];
    for (int i = 0; i < parts.length; i++) {
      DoubleStream ends = ends(composition.nodes().get(i), parts);
      parts[i] = (highest ? ends.max() : ends.min()).orElseThrow();
    }
    return parts[composition.root()];
  }

  /** The values among which a part has its extreme, given the extremes of its children. */
  private DoubleStream ends(Node node, double[] parts) {
    Aggregation aggregation = attribute.aggregation();
    if (node instanceof Node.Call call) {
      Distribution one = calls.apply(call.task());
      return DoubleStream.of(one.value(0), one.value(one.size() - 1));
    } else if (node instanceof Node.Xor xor) {
      return IntStream.range(0, xor.children().size())
          .filter(k -> xor.probabilities().get(k) > 0)
          .mapToDouble(k -> parts[xor.children().get(k)]);
    } else if (node instanceof Node.Loop loop) {
      double most = loop.count() == Node.Loop.UNCOUNTED ? Double.POSITIVE_INFINITY : loop.count();
      return DoubleStream.of(loop.probability() < 1 ? 0 : most, loop.probability() > 0 ? most : 0)
          .map(runs -> aggregation.repeat(loop, parts[loop.body()], runs));
    } else if (node instanceof Node.Copies copies) {
      return DoubleStream.of(aggregation.repeat(copies, parts[copies.body()], copies.count()));
    }
    double value = attribute.fixedValue(node).orElse(aggregation.neutral());
    for (int child : node.children()) {
      value = aggregation.combine(node, value, parts[child]);
    }
    return DoubleStream.of(value);
  }

  private Distribution step(Node node) {
    OptionalDouble fixed = attribute.fixedValue(node);
    if (fixed.isEmpty() && !(node instanceof Node.Call)) {
      return nothing;
    }
    Distribution step =
        node instanceof Node.Call call
            ? calls.apply(call.task())
            : Distribution.point(fixed.getAsDouble());
    if (node instanceof Node.Fixed measured
        && attribute.equals(Attribute.RESPONSE_TIME)
        && measured.spread().varies()) {
      return Distribution.of(measured.spread()).map(factor -> factor * fixed.getAsDouble());
    }
    return least ? step.map(value -> -value) : step;
  }

  private Distribution then(Distribution first, Distribution second) {
    if (least) {
      return first.max(second);
    }
    exact &= first.addsExactly(second, resolution);
    return first.plus(second, resolution);
  }

  private Distribution distribution(Node node, Distribution[] parts) {
    boolean longest = attribute.aggregation().takesLargest(node);
    List<Integer> children = node.children();
    if (children.isEmpty()) {
      return step(node);
    }
    Distribution result = parts[children.get(0)];
    if (node instanceof Node.Loop loop) {
      return repeat(result, loop.probability(), loop.count());
    }
    if (node instanceof Node.Copies copies) {
      return longest && copies.count() > 0
          ? result.largestOf(copies.count())
          : repeat(result, 1, copies.count());
    }
    double covered = Composition.expectedRuns(node, 0);
    for (int k = 1; k < children.size(); k++) {
      Distribution next = parts[children.get(k)];
      if (node instanceof Node.Xor xor) {
        double probability = xor.probabilities().get(k);
        covered += probability;
        result = probability > 0 ? result.mix(next, probability / covered) : result;
      } else {
        result = longest ? result.max(next) : then(result, next);
      }
    }
    exact &= least || result.size() <= resolution;
    return least ? result : result.coarsen(resolution);
  }

  /** The sum over a loop's runs, by doubling the number of rounds. */
  private Distribution repeat(Distribution body, double probability, int count) {
    int rounds = rounds(probability, count);
    Rounds total = new Rounds(nothing, nothing, 1);
    Rounds doubled = new Rounds(body, nothing, probability);
    for (; rounds > 0; rounds >>= 1) {
      total = (rounds & 1) == 1 ? join(total, doubled) : total;
      doubled = rounds > 1 ? join(doubled, doubled) : doubled;
    }
    return total.stopped.mix(total.completed, total.probability);
  }

  /**
   * Some rounds of a loop: the sum if all ran, the sum if not, and the probability that all ran.
   */
  private record Rounds(Distribution completed, Distribution stopped, double probability) {}

  private Rounds join(Rounds first, Rounds second) {
    double both = first.probability * second.probability;
    Distribution stopped = first.stopped;
    if (both < 1) {
      Distribution later = then(first.completed, second.stopped);
      stopped = stopped.mix(later, (first.probability - both) / (1 - both));
      // Each doubling would otherwise add as many atoms again.
      stopped = exact || least ? stopped : stopped.coarsen(resolution);
    }
    return new Rounds(then(first.completed, second.completed), stopped, both);
  }
}
