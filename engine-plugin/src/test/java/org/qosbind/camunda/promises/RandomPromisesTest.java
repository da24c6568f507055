package org.qosbind.camunda.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qosbind.camunda.Realised;
import org.qosbind.internal.policy.Plan;

/**
 * Random models keep what can be kept, nearly as cheaply as a planner that knows the truth, and own
 * up to the rest. The system property {@code seeds} asks for more of them, from {@code firstSeed}
 * on.
 */
@Tag("slow")
class RandomPromisesTest {
  private static final int LEARNING = Integer.getInteger("learning", 2000);
  private static final int JUDGED = Integer.getInteger("judged", 1500);

  static IntStream seeds() {
    int first = Integer.getInteger("firstSeed", 0);
    return IntStream.range(first, first + Integer.getInteger("seeds", 2));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aPromiseIsKeptOrReportedAsBroken(int seed) {
    check(seed, false);
  }

  /** The planner that knows the truth gets the same steps as one process. */
  @ParameterizedTest
  @MethodSource("seeds")
  void theSameHoldsOverATreeOfProcesses(int seed) {
    check(seed, true);
  }

  private static void check(int seed, boolean inTree) {
    try (World world = new World(seed, 1)) {
      RandomWorld model = new RandomWorld(world, seed, new HashMap<>(), false);
      RandomWorld deployed = new RandomWorld(world, seed, world.services, inTree);
      boolean percentage = seed % 3 == 1;
      String scope = (percentage ? "90%" : "mean") + " responseTime <= ";
      double least = model.best(scope + 1).constraints().get(0).value();
      double most = model.best(scope + 100_000).constraints().get(0).value();
      boolean possible = seed % 6 != 5;
      long bound =
          Math.round(
              possible
                  ? least + (0.3 + 0.4 * new Random(31L * seed).nextDouble()) * (most - least)
                  : 0.9 * least);
      while (!model.deploys(scope + bound)) {
        bound += 5;
      }
      Plan.Solved best = model.best(scope + bound);
      String id = world.deploy(deployed.xml(scope + bound));
      assertThat(world.policy(id).steered().isEmpty()).isNotEqualTo(inTree);

      world.run(id, LEARNING + JUDGED);

      long limit = bound;

      double late = world.mean(JUDGED, run -> run.millis > limit ? 1 : 0);
      double cost = world.bill(JUDGED) / best.expected().get("cost");
      Realised realised = world.realised(id);
      System.out.printf(
          "seed %d, %s%d%s: time %.3f of the bound, %.1f%% late, cost %.3f of the best, %s, %d policies%n",
          seed,
          scope,
          bound,
          best.holds() ? "" : " (impossible)",
          world.time(JUDGED) / bound,
          100 * late,
          cost,
          realised.state(),
          world.policy(id).version());
      assertThat(world.policy(id).realised().get("responseTime"))
          .isCloseTo(world.time(realised.instances()), withinPercentage(0.1));
      assertThat(world.policy(id).realised().get("cost"))
          .isCloseTo(world.bill(realised.instances()), withinPercentage(0.1));
      if (!best.holds()) {
        assertThat(realised.state())
            .isEqualTo(
                world.time(JUDGED) > 1.03 * bound ? Realised.State.BROKEN : realised.state());
        return;
      }
      if (percentage) {
        assertThat(late).isLessThan(0.1 + 3 * Math.sqrt(0.09 / JUDGED));
      } else {
        assertThat(world.time(JUDGED)).isLessThan(1.02 * bound);
      }
      assertThat(cost).isLessThan(1.03);
      assertThat(realised.state()).isNotEqualTo(Realised.State.BROKEN);
    }
  }
}
