package org.qosbind.camunda.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.CandidateState;
import org.qosbind.camunda.PolicyChange;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.testkit.TestDatabase;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Users' databases hold what earlier releases wrote. A dump is never edited; add a new one. */
class StoredFormatTest {
  private static final Instant WRITTEN = Instant.parse("2026-01-01T00:00:00Z");

  @Test
  void opensFormatOne() {
    try (TestDatabase database = TestDatabase.inMemory();
        TestEngine plain = TestEngine.builder().on(database).withoutPlugin().build()) {
      String id = plain.deploy(process("p").cheapestWithin(100).then(fastOrCheap("a")));
      assertThat(id).as("the id that the dump was made for").isEqualTo("p:1:3");
      database.sql("runscript from 'classpath:/db/format-1.sql'");

      try (TestEngine engine = measuring(database)) {
        QosBind api = engine.qosBind();
        CandidateState fast = api.candidates(id, "a").get(0);

        assertThat(fast.calls()).isEqualTo(50);
        assertThat(fast.current()).containsEntry("cost", 0.5).containsEntry("responseTime", 0.0);
        assertThat(Policies.share(api, id, "fast")).isEqualTo(1);
        assertThat(api.history(id)).extracting(PolicyChange::version).containsExactly(1L, 2L);
        assertThat(api.history(id).get(1).reason()).contains("set through the API");
      }
    }
  }

  @Test
  void opensFormatOneWithRulesAndOperatorsChanges() {
    try (TestDatabase database = TestDatabase.inMemory();
        TestEngine plain = TestEngine.builder().on(database).withoutPlugin().build()) {
      String id = plain.deploy(withRules());
      assertThat(id).as("the id that the dump was made for").isEqualTo("rules:1:3");
      database.sql("runscript from 'classpath:/db/format-1-rules.sql'");

      try (TestEngine engine = measuring(database)) {
        QosBind api = engine.qosBind();
        CandidateState spare = api.candidates(id, "a").get(1);

        assertThat(spare.drained()).isTrue();
        assertThat(api.changes(id))
            .singleElement()
            .matches(change -> change.user().equals("operator"));
        assertThat(api.budgets(id).get(0).spent()).isEqualTo(100);
        assertThat(api.candidates(id, "a").get(0).realisedShare()).isEqualTo(1);
        assertThat(api.policy(id).orElseThrow().bindings()).hasSize(1);
      }
    }
  }

  private static Model withRules() {
    return process("rules")
        .property("qos.weight.cost", "1")
        .property("qos.constraint.each", "always cost <= 5")
        .property("qos.constraint.budget", "total cost <= 900 per day")
        .then(
            Step.service("a")
                .candidate("main", "main cost=1 capacity=500/h")
                .candidate("spare", "spare cost=2")
                .property("qos.when.spare", "${true}"));
  }

  private static TestEngine measuring(TestDatabase database) {
    return TestEngine.builder()
        .on(database)
        .plugin(plugin -> plugin.setMeasure(true))
        .plugin(plugin -> plugin.setClock(Clock.fixed(WRITTEN, ZoneOffset.UTC)))
        .build();
  }
}
