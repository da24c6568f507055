package org.qosbind.internal.evaluation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Task;

/** Draws single instances of a process under a policy, for one attribute. Not thread-safe. */
public final class InstanceSampler {
  /** Parts that all walks together may enter, since one loop can have a billion rounds. */
  private static final long BUDGET = 10_000_000;

  private final List<Node> nodes;
  private final Attribute attribute;
  private final Aggregation aggregation;
  private final SplittableRandom random;
  private final List<Double> shares = new ArrayList<>();

  /** For each binding, or for the one independent policy: what a call of each task gives. */
  private final List<Map<String, Distribution>> bindings = new ArrayList<>();

  /**
   * For each group under an independent policy: its shares, and its tasks' calls with each
   * candidate.
   */
  private final List<Group> groups = new ArrayList<>();

  private record Group(List<Double> shares, List<Map<String, Distribution>> calls) {}

  private long entered;
  private long calls;

  public InstanceSampler(Problem problem, Policy policy, Attribute attribute, long seed) {
    nodes = problem.composition().nodes();
    this.attribute = attribute;
    aggregation = attribute.aggregation();
    random = new SplittableRandom(seed);
    for (Policy.Binding binding : policy.bindings()) {
      shares.add(binding.share());
      bindings.add(calls(problem, task -> Map.of(requireNonNull(binding.choice().get(task)), 1.0)));
    }
    if (bindings.isEmpty()) {
      shares.add(1.0);
      bindings.add(calls(problem, policy::of));
      problem
          .goals()
          .rules()
          .groups()
          .values()
          .forEach(tasks -> groups.add(group(problem, policy, tasks)));
    }
  }

  private Group group(Problem problem, Policy policy, List<String> tasks) {
    Group group = new Group(new ArrayList<>(), new ArrayList<>());
    policy
        .of(tasks.get(0))
        .forEach(
            (candidate, share) -> {
              Map<String, Distribution> pinned =
                  calls(
                      problem,
                      task ->
                          policy.share(task, candidate) > 0
                              ? Map.of(candidate, 1.0)
                              : policy.of(task));
              pinned.keySet().retainAll(tasks);
              group.shares().add(share);
              group.calls().add(pinned);
            });
    return group;
  }

  private Map<String, Distribution> drawBinding() {
    Map<String, Distribution> drawn = bindings.get(draw(shares));
    if (groups.isEmpty()) {
      return drawn;
    }
    Map<String, Distribution> pinned = new HashMap<>(drawn);
    groups.forEach(group -> pinned.putAll(group.calls().get(draw(group.shares()))));
    return pinned;
  }

  private Map<String, Distribution> calls(
      Problem problem, Function<String, Map<String, Double>> mixes) {
    Map<String, Distribution> byTask = new HashMap<>();
    for (Task task : problem.tasks()) {
      Map<String, Double> mix = mixes.apply(task.id());
      DoubleStream.Builder values = DoubleStream.builder();
      DoubleStream.Builder masses = DoubleStream.builder();
      for (Candidate candidate : task.candidates()) {
        Spread spread =
            attribute.equals(Attribute.RESPONSE_TIME) ? candidate.spread() : Spread.NONE;
        double share = mix.getOrDefault(candidate.id(), 0.0);
        for (int k = 0; share > 0 && k < spread.factors().size(); k++) {
          double value = candidate.qos().get(attribute.name()) * spread.factors().get(k);
          values.add(aggregation.linear(value));
          masses.add(share * spread.probabilities().get(k));
        }
      }
      byTask.put(task.id(), Distribution.of(values.build().toArray(), masses.build().toArray()));
    }
    return byTask;
  }

  /**
   * The values of {@code count} instances, or of fewer if they are very long. An instance that has
   * no least or average value, because none of its steps has one, gives a value that is not finite.
   */
  public double[] sample(int count) {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      calls = 0;
      double total = walk(drawBinding());
      if (entered > BUDGET) {
        return Arrays.copyOf(values, i);
      }
      values[i] = aggregation == Aggregation.AVERAGE ? total / calls : aggregation.natural(total);
    }
    return values;
  }

  /** A part that is under way. */
  private final class Frame {
    final Node node;
    int started;
    double value = nothing();

    Frame(Node node) {
      this.node = node;
    }
  }

  private double walk(Map<String, Distribution> binding) {
    Deque<Frame> open = new ArrayDeque<>();
    Frame frame = new Frame(nodes.get(nodes.size() - 1));
    while (entered <= BUDGET) {
      int child = next(frame.node, frame.started++);
      if (child >= 0) {
        entered++;
        open.push(frame);
        frame = new Frame(nodes.get(child));
        continue;
      }
      double value = frame.node instanceof Node.Fixed fixed ? value(fixed) : frame.value;
      if (frame.node instanceof Node.Call call) {
        calls++;
        value = draw(requireNonNull(binding.get(call.task())));
      }
      if (open.isEmpty()) {
        return value;
      }
      frame = open.pop();
      frame.value = join(frame.node, frame.value, value);
    }
    return Double.NaN;
  }

  /** The child that runs next, or -1. */
  private int next(Node node, int started) {
    if (node instanceof Node.Xor xor) {
      return started == 0 ? xor.children().get(draw(xor.probabilities())) : -1;
    } else if (node instanceof Node.Loop loop) {
      return started < loop.count() && random.nextDouble() < loop.probability() ? loop.body() : -1;
    } else if (node instanceof Node.Copies copies) {
      return started < copies.count() ? copies.body() : -1;
    }
    return started < node.children().size() ? node.children().get(started) : -1;
  }

  /**
   * The highest or lowest value that has a probability above 0; infinite where a loop without a
   * count adds to it. Not for averages, which do not follow from the extremes of the parts.
   */
  public double extreme(boolean highest) {
    DoubleStream all = bindings.stream().mapToDouble(binding -> extreme(binding, highest));
    return aggregation.natural((highest ? all.max() : all.min()).orElseThrow());
  }

  private double extreme(Map<String, Distribution> binding, boolean highest) {
    double[] parts = new double[nodes.size()];
    for (int i = 0; i < parts.length; i++) {
      Node node = nodes.get(i);
      DoubleStream options;
      if (node instanceof Node.Call call) {
        Distribution one = requireNonNull(binding.get(call.task()));
        options = DoubleStream.of(one.value(0), one.value(one.size() - 1));
      } else if (node instanceof Node.Xor xor) {
        options =
            IntStream.range(0, xor.children().size())
                .filter(k -> xor.probabilities().get(k) > 0)
                .mapToDouble(k -> parts[xor.children().get(k)]);
      } else if (node instanceof Node.Loop loop) {
        double most = loop.count() == Node.Loop.UNCOUNTED ? Double.POSITIVE_INFINITY : loop.count();
        options =
            DoubleStream.of(loop.probability() < 1 ? 0 : most, loop.probability() > 0 ? most : 0)
                .map(runs -> repeat(loop, parts[loop.body()], runs));
      } else if (node instanceof Node.Copies copies) {
        options = DoubleStream.of(repeat(copies, parts[copies.body()], copies.count()));
      } else {
        double value = node instanceof Node.Fixed fixed ? value(fixed) : nothing();
        for (int child : node.children()) {
          value = join(node, value, parts[child]);
        }
        options = DoubleStream.of(value);
      }
      parts[i] = (highest ? options.max() : options.min()).orElseThrow();
    }
    return parts[parts.length - 1];
  }

  private double repeat(Node node, double body, double runs) {
    if (runs == 0) {
      return nothing();
    }
    return aggregation == Aggregation.MIN || overlaps(node) || body == 0 ? body : body * runs;
  }

  private double join(Node parent, double a, double b) {
    if (aggregation == Aggregation.MIN) {
      return Math.min(a, b);
    }
    return overlaps(parent) ? Math.max(a, b) : a + b;
  }

  private boolean overlaps(Node node) {
    return aggregation == Aggregation.CRITICAL_PATH
        && (node instanceof Node.And || node instanceof Node.Copies);
  }

  private double value(Node.Fixed step) {
    return step.qos().has(attribute.name()) && aggregation != Aggregation.AVERAGE
        ? aggregation.linear(step.qos().get(attribute.name()))
        : nothing();
  }

  private double nothing() {
    return aggregation == Aggregation.MIN ? Double.POSITIVE_INFINITY : 0;
  }

  private int draw(List<Double> probabilities) {
    double left = random.nextDouble();
    int drawn = 0;
    for (int k = 0; k < probabilities.size() && left >= 0; k++) {
      drawn = probabilities.get(k) > 0 ? k : drawn;
      left -= probabilities.get(k);
    }
    return drawn;
  }

  private double draw(Distribution call) {
    double left = random.nextDouble();
    int atom = 0;
    while (atom < call.size() - 1 && left >= call.mass(atom)) {
      left -= call.mass(atom++);
    }
    return call.value(atom);
  }
}
