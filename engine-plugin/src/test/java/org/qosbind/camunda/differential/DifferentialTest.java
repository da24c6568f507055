package org.qosbind.camunda.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.differential.Operation.Kind;
import org.qosbind.camunda.differential.Probe.Act;

/**
 * Random operations on random models give the same results and rows with the plugin as without it,
 * but for what is {@link Allowed}. The system property {@code seeds} asks for more of them, and
 * {@code seed} repeats one. Even seeds run on a plain engine, and odd ones under Spring.
 */
class DifferentialTest {
  private static final int SEEDS = Integer.getInteger("seeds", 12);
  private static final Integer ONLY = Integer.getInteger("seed");

  @Test
  void thePluginChangesOnlyItsVariablesAndTheEndpoint() {
    Set<Enum<?>> covered = new HashSet<>();

    Assertions.assertAll(() -> compare(false, covered), () -> compare(true, covered));

    if (ONLY == null) {
      assertThat(covered).contains(Element.values()).contains(Kind.values()).contains(Act.values());
    }
  }

  private static void compare(boolean spring, Set<Enum<?>> covered) {
    IntStream seeds = ONLY == null ? IntStream.range(0, SEEDS) : IntStream.of(ONLY);
    try (Side reference = new Side(spring, false);
        Side plugin = new Side(spring, true)) {
      Assertions.assertAll(
          seeds
              .filter(seed -> seed % 2 == (spring ? 1 : 0))
              .mapToObj(seed -> new Comparison(seed, reference, plugin, spring, covered)::run));
      covered.addAll(plugin.probe.acted);
    }
  }
}
