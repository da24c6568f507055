package org.qosbind.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.qosbind.internal.evaluation.Distribution;
import org.qosbind.internal.evaluation.Outcomes;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.PolicyMixture.Component;
import org.qosbind.internal.planning.Appraisal;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.Groups;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** Draws single instances of a process under a policy, for one attribute. Not thread-safe. */
final class InstanceSampler {
  /** The most parts that all samples together may run, since a loop can have a billion rounds. */
  private static final long BUDGET = 10_000_000;

  /** Alternatives of which each instance draws one. Each says what a call of some tasks gives. */
  private record Draw(List<Double> shares, List<Map<String, Distribution>> calls) {}

  private final CompiledProblem compiled;
  private final List<Node> nodes;
  private final Attribute attribute;
  private final Aggregation aggregation;
  private final SplittableRandom random;

  /** Among the policy's bindings, or of its one set of independent shares. */
  private final Draw bindings;

  /** Under independent shares, the candidate of each group. */
  private final List<Draw> groups = new ArrayList<>();

  private long entered;
  private long calls;

  InstanceSampler(Problem problem, Policy policy, Attribute attribute, long seed) {
    compiled = new CompiledProblem(Appraisal.followed(problem, policy));
    nodes = problem.composition().of(attribute).nodes();
    this.attribute = attribute;
    aggregation = attribute.aggregation();
    random = new SplittableRandom(seed);
    List<Component> components = PolicyMixture.of(problem, policy).components();
    bindings = among(components, problem.tasks().stream().map(Task::id).toList());
    if (policy.bindings().isEmpty()) {
      for (List<String> tasks : problem.goals().rules().groups().values()) {
        groups.add(among(Groups.draw(compiled, tasks, components.get(0)), tasks));
      }
    }
  }

  private Draw among(List<Component> components, List<String> tasks) {
    Draw draw = new Draw(components.stream().map(Component::share).toList(), new ArrayList<>());
    for (Component component : components) {
      Map<String, Distribution> byTask = new HashMap<>();
      for (String task : tasks) {
        Mix mix = component.policy().get(compiled.index(task));
        byTask.put(task, Outcomes.call(attribute, compiled.task(task), mix, 0));
      }
      draw.calls().add(byTask);
    }
    return draw;
  }

  private Map<String, Distribution> drawBinding() {
    Map<String, Distribution> drawn = bindings.calls().get(draw(bindings.shares()));
    if (groups.isEmpty()) {
      return drawn;
    }
    Map<String, Distribution> pinned = new HashMap<>(drawn);
    groups.forEach(group -> pinned.putAll(group.calls().get(draw(group.shares()))));
    return pinned;
  }

  /**
   * The values of {@code count} instances, or of fewer if they are very long. An instance that has
   * no least or average value, because none of its steps has one, gives a value that is not finite.
   */
  double[] sample(int count) {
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
    double value = aggregation.neutral();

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
      double value = attribute.fixedValue(frame.node).orElse(frame.value);
      if (frame.node instanceof Node.Call call) {
        calls++;
        value = draw(requireNonNull(binding.get(call.task())));
      }
      if (open.isEmpty()) {
        return value;
      }
      frame = open.pop();
      frame.value = aggregation.combine(frame.node, frame.value, value);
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

  /** {@link Outcomes#extreme} over all bindings, in the attribute's own units. */
  double extreme(boolean highest) {
    Composition composition = compiled.problem.composition();
    DoubleStream all =
        bindings.calls().stream()
            .mapToDouble(
                calls -> new Outcomes(composition, attribute, calls::get).extreme(highest));
    return aggregation.natural((highest ? all.max() : all.min()).orElseThrow());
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
