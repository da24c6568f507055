package org.qosbind.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.cli.Run.BY_SERVICE;
import static org.qosbind.internal.cli.Run.FILES;
import static org.qosbind.internal.cli.Run.NOTIFY;
import static org.qosbind.internal.cli.Run.loan;
import static org.qosbind.internal.cli.Run.run;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WhatIfTest {
  private static final String FAST = "/tasks/notify/policy/fast";

  @Test
  void oneValueOfAnInlineCandidateChangesAndItsOthersStay() throws IOException {
    Run run = run("plan", "--json", NOTIFY, "--candidate", "notify.cheap.responseTime=0.25s");

    assertThat(run.number(FAST)).isCloseTo(0.75, within(1e-6));
    assertThat(run.number("/expected/cost")).isCloseTo(0.025, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"notify", "sms"})
  void aCatalogsCandidateIsNamedByItsTaskOrItsService(String owner) throws IOException {
    Run run =
        run(
            "plan",
            "--json",
            BY_SERVICE,
            "--catalog",
            FILES + "catalog.csv",
            "--candidate",
            owner + ".cheap.responseTime=250");

    assertThat(run.number(FAST)).isCloseTo(0.75, within(1e-6));
  }

  @Test
  void aConstraintIsDroppedFromAModelAndFromASideFile() throws IOException {
    assertThat(run("plan", "--json", NOTIFY, "--drop-constraint", "quick").number("/utility"))
        .isEqualTo(1);
    Run run =
        loan(
            "plan",
            "--json",
            "--drop-constraint",
            "budget",
            "--candidate",
            "sms.cheap.responseTime=1");
    assertThat(run.number("/tasks/notify/policy/cheap")).isEqualTo(1);
    assertThat(run.entries().at("/0/constraints")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "--drop-constraint, quik, Did you mean 'quick'?",
    "--candidate, notify.fats.cost=1, Did you mean 'notify.fast'?",
    "--candidate, notify.fast.cots=1, Did you mean 'cost'?",
    "--candidate, notify.fast.cost=much, 'much'"
  })
  void aWhatIfThatCannotApplyStopsThePlan(String option, String value, String advice) {
    Run run = run("plan", NOTIFY, option, value);

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.out()).contains(option, advice).doesNotContain("solved");
  }
}
