package org.qosbind.setups;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/** Operaton in Spring Boot, with the jar for Camunda. */
class WrongJarIT {
  @Test
  void theApplicationDoesNotStartAndIsToldTheRightJar() {
    assertThatThrownBy(() -> SpringBootIT.Application.run().close())
        .rootCause()
        .hasMessageStartingWith("qosbind cannot run on Operaton " + SetUp.VERSION)
        .hasMessageContaining("qosbind-engine-plugin-operaton.jar serves Operaton 1.0");
  }
}
