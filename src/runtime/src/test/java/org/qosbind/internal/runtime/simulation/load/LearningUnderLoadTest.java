package org.qosbind.internal.runtime.simulation.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.simulation.load.Service.steady;
import static org.qosbind.internal.runtime.simulation.load.Setup.poisson;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.runtime.simulation.load.Setup.Offer;

/** Estimates from calls that the engine's own threads make. */
class LearningUnderLoadTest {
  @Test
  void aProviderWhoseFirstCallsWereSlowIsBackWithinThirtySeconds() {
    Setup setup =
        new Setup(
            Setup.Goal.FASTEST,
            poisson(20, 40),
            new Offer("a", 1, 120, () -> steady(120, 0.15).but(0, 1, steady(300, 0.15))),
            new Offer("b", 1, 160, () -> steady(160, 0.15)));

    Run.Result result = new Run(setup, Balancer.Kind.QOSBIND, 1).finish();

    assertThat(result.answers("a", 31, 40)).isGreaterThan(9 * result.answers("b", 31, 40));
  }

  /** In these runs, the estimate comes to rest on slow and usual calls alike. */
  @ParameterizedTest
  @ValueSource(longs = {89, 108, 175})
  void soIsOneWhoseTimesAreNoisy(long seed) {
    Setup setup =
        new Setup(
            Setup.Goal.FASTEST,
            poisson(20, 120),
            new Offer("a", 1, 120, () -> steady(120).but(0, 1, steady(300))),
            new Offer("b", 1, 160, () -> steady(160)));
    Run.Result result = new Run(setup, Balancer.Kind.QOSBIND, seed).finish();

    assertThat(result.answers("a", 26, 31)).isGreaterThan(9 * result.answers("b", 26, 31));
  }

  /** In this run, "a" comes to look quicker than planned, but not yet quicker than "b". */
  @Test
  void aProviderThatIsRecoveringKeepsBeingSampled() {
    Run.Result result = new Run(Scenario.SLOW_SPELL.setup, Balancer.Kind.QOSBIND, 203).finish();

    assertThat(result.answers("a", 150, 160)).isGreaterThan(9 * result.answers("b", 150, 160));
  }

  @Test
  void rareCallsKeepTheirDeadline() {
    Comparison comparison = Comparison.of(Scenario.RARE_WITHIN_200_MS.setup, 1);

    assertThat(comparison.goal().breach(comparison.ours())).isLessThan(0.02);
    assertThat(comparison.overBestRival(Run.Result::cost)).isLessThan(1.02);
  }
}
