package org.qosbind.internal.runtime.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.problem.ContractTerms;

class CaseCountsTest {
  private static final long HALF_LIFE = 1000;
  private static final ContractTerms.Eligibility DECLARED =
      ContractTerms.Eligibility.always(Set.of("x"));

  private static CaseCounts add(CaseCounts counts, long with, long without, long now) {
    return counts.absorb(Map.of(Set.of("x"), with, Set.of(), without), now, HALF_LIFE);
  }

  @Test
  void fewChoicesLeaveTheDeclaredCases() {
    assertThat(add(CaseCounts.NONE, 5, 20, 0).over(DECLARED)).isEqualTo(DECLARED);
  }

  @Test
  void noiseChangesNothingAndAShiftDoesOnceOldCountsHaveFaded() {
    CaseCounts counts = add(CaseCounts.NONE, 300, 700, 0);

    assertThat(add(counts, 40, 60, 0).settled()).isEqualTo(counts.settled());
    ContractTerms.Case likeliest =
        add(counts, 90, 10, 10 * HALF_LIFE).over(DECLARED).cases().get(0);
    assertThat(likeliest.eligible()).containsExactly("x");
    assertThat(likeliest.share()).isBetween(0.88, 0.9);
  }

  @Test
  void choicesThatComeHoursApartAddUp() {
    CaseCounts counts = CaseCounts.NONE;
    for (long hour = 0; hour < 40; hour++) {
      counts = counts.absorb(Map.of(Set.of(), 1L), hour * 3_600_000, 600_000);
    }

    assertThat(counts.over(DECLARED).cases().get(0).eligible()).isEmpty();
  }

  @Test
  void keepsOnlyTheCommonestCases() {
    Map<Set<String>, Long> many = new HashMap<>();
    for (long i = 1; i <= 200; i++) {
      many.put(Set.of("c" + i), i);
    }

    assertThat(CaseCounts.NONE.absorb(many, 0, HALF_LIFE).counted())
        .hasSize(64)
        .allMatch(count -> count.weight() > 136);
  }
}
