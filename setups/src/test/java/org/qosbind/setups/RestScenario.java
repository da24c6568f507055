package org.qosbind.setups;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/** What holds on every set-up with a REST API. */
abstract class RestScenario extends Scenario {
  @Override
  abstract RestEngine engine();

  @Test
  void aDeploymentWithAMistakeGetsHttp400() {
    String misspelt = Models.DOWN_OR_UP + Models.property("qos.failovr", "true");
    String model = Models.process("wrong", "", Models.task(Models.EXPRESSION, misspelt, ""));

    assertThatThrownBy(() -> engine().deploy(model))
        .hasMessageStartingWith("HTTP 400")
        .hasMessageContaining("Did you mean 'qos.failover'?");
    assertThat(engine().get("/process-definition?key=wrong")).isEmpty();
  }
}
