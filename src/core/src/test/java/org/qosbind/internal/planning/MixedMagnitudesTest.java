package org.qosbind.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;
import static org.qosbind.internal.problem.Attribute.THROUGHPUT;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.LinearConstraint;
import org.qosbind.internal.planning.constraints.Utility;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Task;

/** Values twelve orders of magnitude apart within one task, under bounds without any slack. */
class MixedMagnitudesTest {
  private static final double[] MAGNITUDES = {0, 1e-6, 1e-3, 1, 1, 1, 1, 1e3, 1e6};

  @Test
  void boundsThatOneBindingMeetsExactlyHaveAPolicyAtLeastAsGood() {
    for (int seed = 0; seed < 500; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Problem plain = RandomProblems.of(seed, 8, 4, false);
      List<Task> tasks = new ArrayList<>();
      List<Mix> binding = new ArrayList<>();
      for (Task task : plain.tasks()) {
        tasks.add(task.map(c -> c.withQos(stretched(c.qos(), random))));
        binding.add(Mix.only(random.nextInt(task.candidates().size())));
      }
      CompiledProblem compiled =
          new CompiledProblem(new Problem(plain.composition(), tasks, plain.goals()));
      List<Constraint> exact =
          plain.goals().constraints().stream()
              .map(c -> c.withBound(new LinearConstraint(compiled, c).value(binding)))
              .toList();

      Plan plan = Planner.plan(compiled.problem.withConstraints(exact));

      assertThat(plan).as("seed %d", seed).isInstanceOf(Plan.Solved.class);
      assertThat(((Plan.Solved) plan).utility())
          .as("seed %d", seed)
          .isGreaterThan(Utility.of(compiled).at(binding) - 1e-5);
    }
  }

  private static Qos stretched(Qos qos, SplittableRandom random) {
    Map<String, Double> values = new HashMap<>();
    for (Attribute attribute : List.of(COST, RESPONSE_TIME, THROUGHPUT)) {
      double magnitude = MAGNITUDES[random.nextInt(MAGNITUDES.length)];
      values.put(attribute.name(), magnitude * qos.get(attribute.name()));
    }
    return qos.with(values);
  }
}
