package org.qosbind.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.problem.Attribute.AVAILABILITY;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.planning.Problems;
import org.qosbind.internal.planning.RandomProblems;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;

class OutcomesTest {
  private static final double[] ODDS = {0.7, 0.3};
  private static final double[] TIMES = {50, 613};
  private static final double[] LOGS = {Math.log(0.99), Math.log(0.8)};

  @Property(tries = 25, seed = "1")
  void meansAgreeWithSampledInstances(@ForAll long seed) {
    Composition composition = RandomProblems.of(seed, 14, 1, false).composition();
    SplittableRandom random = new SplittableRandom(seed);
    DoubleSummaryStatistics time = new DoubleSummaryStatistics();
    DoubleSummaryStatistics product = new DoubleSummaryStatistics();
    for (int i = 0; i < 20_000; i++) {
      time.accept(run(composition, composition.root(), RESPONSE_TIME, random));
      product.accept(Math.exp(run(composition, composition.root(), AVAILABILITY, random)));
    }

    assertThat(outcomes(composition, RESPONSE_TIME, TIMES).meanCriticalPath())
        .isCloseTo(time.getAverage(), within(0.03 * time.getAverage()));
    assertThat(outcomes(composition, AVAILABILITY, LOGS).meanProduct())
        .isCloseTo(product.getAverage(), within(0.01));
  }

  @Test
  void aLoopWithoutACountInAParallelBranchIsExact() {
    Problems p = new Problems();
    int loop = p.add(new Node.Loop("l", p.task("a"), 0.5, Node.Loop.UNCOUNTED));
    Composition composition = p.problem(p.and(loop, p.task("b"))).composition();

    // The mean of max(runs, 1) is the mean of runs plus the probability of none.
    assertThat(outcomes(composition, RESPONSE_TIME, new double[] {1, 1}).meanCriticalPath())
        .isCloseTo(1.5, within(1e-9));
  }

  @Test
  void coarseningKeepsTheMeanAndNeverLowersAMaximum() {
    Distribution exact = Distribution.ZERO;
    for (int k = 1; k <= 10; k++) {
      exact = exact.plus(Distribution.of(new double[] {0, Math.pow(1.7, k)}, ODDS), 1 << 12);
    }
    Distribution coarse = exact.coarsen(32);

    assertThat(coarse.size()).isLessThan(40);
    assertThat(coarse.mean()).isCloseTo(exact.mean(), within(1e-9));
    double slowest = exact.largestOf(2).mean();
    assertThat(coarse.max(coarse).mean()).isBetween(slowest, 1.005 * slowest);
  }

  private static Outcomes outcomes(Composition composition, Attribute attribute, double[] values) {
    return new Outcomes(composition, attribute, task -> Distribution.of(values, ODDS));
  }

  private static double run(Composition c, int part, Attribute attribute, SplittableRandom random) {
    Node node = c.nodes().get(part);
    List<Integer> children = node.children();
    boolean time = attribute == RESPONSE_TIME;
    if (node instanceof Node.Call) {
      return (time ? TIMES : LOGS)[random.nextDouble() < ODDS[0] ? 0 : 1];
    } else if (node instanceof Node.Fixed fixed) {
      return attribute.aggregation().linear(fixed.qos().get(attribute.name()));
    } else if (node instanceof Node.Xor xor) {
      int taken = random.nextDouble() < xor.probabilities().get(0) ? 0 : 1;
      return run(c, children.get(taken), attribute, random);
    }
    int runs = node instanceof Node.Copies copies ? copies.count() : children.size();
    if (node instanceof Node.Loop loop) {
      runs = 0;
      while (runs < loop.count() && random.nextDouble() < loop.probability()) {
        runs++;
      }
    }
    boolean longest = time && (node instanceof Node.And || node instanceof Node.Copies);
    double result = 0;
    for (int k = 0; k < runs; k++) {
      double value = run(c, children.get(k % children.size()), attribute, random);
      result = longest ? Math.max(result, value) : result + value;
    }
    return result;
  }
}
