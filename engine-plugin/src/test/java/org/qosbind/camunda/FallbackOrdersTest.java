package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Step;

/** The planned orders of attempts, as the API shows them. */
class FallbackOrdersTest {
  @Test
  void onlyATaskThatRepeatsFailedCallsHasFallbacks() {
    try (TestEngine engine = TestEngine.builder().build()) {
      String id =
          engine.deploy(
              process("p")
                  .property("qos.weight.cost", "1")
                  .then(flakyOrSure("repeated").property("qos.failover", "true"))
                  .then(flakyOrSure("once")));
      ProcessPolicy policy = engine.qosBind().policy(id).orElseThrow();

      assertThat(policy.fallbacks("repeated"))
          .extracting(ProcessPolicy.Chain::share, ProcessPolicy.Chain::order)
          .containsExactly(tuple(1.0, List.of("flaky", "sure")));
      assertThat(policy.fallbacks("once")).isEmpty();
      assertThatIllegalArgumentException().isThrownBy(() -> policy.fallbacks("unknown"));
    }
  }

  private static Step flakyOrSure(String id) {
    return service(id)
        .candidate("flaky", "url cost=1 availability=90%")
        .candidate("sure", "url cost=3 availability=100%");
  }
}
