package org.qosbind.camunda.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;

@Tag("database")
class SpringTransactionTest {
  @Test
  void theStoreNeitherCommitsNorJoinsTheApplicationsTransaction() {
    try (TestEngine plain = TestEngine.builder().withoutPlugin().build()) {
      String id =
          plain.deploy(process("p").cheapestWithin(100).then(fastOrCheap("a")).then(waiting("w")));
      try (TestEngine engine = TestEngine.builder().underSpring().onDatabaseOf(plain).build()) {
        engine
            .transactions()
            .executeWithoutResult(
                transaction -> {
                  engine.start(id);
                  engine.qosBind().updateQos(id, "a", "cheap", Map.of("responseTime", 90.0));
                  transaction.setRollbackOnly();
                });
      }

      assertThat(plain.runtime().createProcessInstanceQuery().count()).isZero();
      try (TestEngine restarted = TestEngine.builder().onDatabaseOf(plain).build()) {
        assertThat(Policies.share(restarted.qosBind(), id, "cheap")).isEqualTo(1);
      }
    }
  }
}
