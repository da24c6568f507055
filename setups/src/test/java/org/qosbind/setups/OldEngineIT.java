package org.qosbind.setups;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.camunda.bpm.engine.ProcessEngineException;
import org.junit.jupiter.api.Test;

/** A Camunda from before the range that is served. */
class OldEngineIT {
  @Test
  void doesNotStartAndIsToldTheRange() {
    assertThatThrownBy(() -> EmbeddedEngine.start("old", new Shop()))
        .isInstanceOf(ProcessEngineException.class)
        .hasMessageStartingWith("qosbind cannot run on Camunda " + SetUp.VERSION)
        .hasMessageContaining("Camunda 7.17 to 7.24")
        .hasNoCause();
  }
}
