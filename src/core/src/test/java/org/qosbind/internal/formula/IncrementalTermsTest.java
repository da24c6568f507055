package org.qosbind.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.planning.RandomProblems;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.LinearConstraint;
import org.qosbind.internal.planning.constraints.Utility;

class IncrementalTermsTest {
  @Property(tries = 100, seed = "1")
  void agreesWithAFullEvaluationAfterAnyChanges(@ForAll long seed) {
    CompiledProblem compiled = new CompiledProblem(RandomProblems.of(seed, 10, 4, false));
    List<Term> terms =
        compiled.terms(LinearConstraint.all(compiled, compiled.problem.goals().constraints()));
    terms.addAll(Utility.of(compiled).losses());
    IncrementalTerms incremental = new IncrementalTerms(terms);
    int[] binding = new int[compiled.domains.size()];
    for (int task = 0; task < binding.length; task++) {
      incremental.set(task, 0);
    }
    SplittableRandom random = new SplittableRandom(seed);
    for (int change = 0; change < 50; change++) {
      int task = random.nextInt(binding.length);
      binding[task] = random.nextInt(compiled.domains.get(task).size());
      incremental.set(task, binding[task]);
      for (int k = 0; k < terms.size() && change % 3 > 0; k++) {
        assertThat(incremental.value(k)).isCloseTo(terms.get(k).at(Mix.of(binding)), within(1e-9));
      }
    }
  }

  @Test
  void aHugeValueLeavesNoErrorBehind() {
    Quantity sum = Quantity.sum(new double[][] {{0.1}, {0.2, 1e18}});
    IncrementalTerms terms = new IncrementalTerms(List.of(new Term(sum, 1, 0)));
    terms.set(0, 0);
    terms.set(1, 1);
    terms.set(1, 0);
    assertThat(terms.value(0)).isCloseTo(0.3, within(1e-15));
  }
}
