package org.qosbind.benchmarks.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.report.LinearProgram;

class SolversTest {
  private static final Workload TINY = Workload.sequence(6, 12);

  private record Canned(String name, Solve answer) implements Peer {
    @Override
    public Solve solve(LinearProgram program, long limitMillis) {
      return answer;
    }
  }

  @ParameterizedTest
  @EnumSource
  @EnabledOnOs(architectures = {"amd64", "x86_64", "aarch64"})
  void allFiveSolversReachTheSameOptimum(Variant variant) {
    for (Workload workload : List.of(TINY, Workload.nested(8, 12), TINY.withThroughput())) {
      Problem problem = variant.problem(workload);
      double ours = ColdPlan.of(problem, 0).plan().utility();

      assertThat(Peer.all())
          .hasSize(4)
          .allSatisfy(
              peer ->
                  assertThat(peer.solve(LinearProgram.of(problem), 60_000).utility())
                      .as("%s on %s", peer.name(), workload)
                      .isCloseTo(ours, within(1e-7)));
    }
  }

  @Test
  void anotherOptimumEndsTheRun() {
    Variant variant = Variant.CORRELATED_TIGHT;
    ColdPlan tight = ColdPlan.of(variant.problem(TINY), 0);
    LinearProgram loose = LinearProgram.of(Variant.CORRELATED_LOOSE.problem(TINY));
    Race race = new Race(List.of(new OjAlgoPeer()), 60_000);

    assertThatThrownBy(() -> race.fastest(TINY, variant, loose, tight, 1))
        .hasMessageContaining("ojAlgo on 6 × 12, sequence, correlated, tight, reaches a utility");
  }

  @Test
  void aPeerThatIsFarTooSlowIsReportedAndLeftOutOfLargerProblems() {
    Variant variant = Variant.CORRELATED_LOOSE;
    Problem problem = variant.problem(TINY);
    ColdPlan ours = ColdPlan.of(problem, 0);
    Peer quick = new Canned("quick", new Solve(1, ours.plan().utility()));
    Race race = new Race(List.of(quick, new Canned("slow", new Solve(500, Double.NaN))), 0);

    for (Workload workload : List.of(TINY, Workload.sequence(60, 12), Workload.nested(60, 12))) {
      race.fastest(workload, variant, LinearProgram.of(problem), ours, 1);
    }

    assertThat(race.times().toString().lines().skip(4))
        .map(row -> row.substring(row.lastIndexOf("| 1.00 |")))
        .containsExactly("| 1.00 | > 500 |", "| 1.00 | skipped |", "| 1.00 | > 500 |");
  }

  @Test
  void theSmallHeapCanBeTooSmall() {
    assertThat(SmallHeap.suffices(16, 6, 12)).isTrue();
    assertThat(SmallHeap.suffices(16, 400, 800)).isFalse();
  }

  @Test
  void aRatioThatRestsOnATimeLimitIsMarked() {
    Ratios ratios = new Ratios();
    ratios.add(30, false);
    ratios.add(4, true);
    ratios.add(50, true);

    assertThat(ratios.least()).isEqualTo("4.0×");
    assertThat(ratios.median()).isEqualTo("≥ 30.0×");
  }
}
