package org.qosbind.sample.cockpit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.sample.cockpit.Browser.eventually;

import java.io.IOException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What the page shows of real instances. */
class RealisedPageTest extends SampleInBrowser {
  private static final String STANDING = ".qosbind-standing";

  @BeforeAll
  static void startMeasuring() {
    start("--server.port=0");
  }

  @Test
  void theSampleShowsItsOrdersBesideThePlan() throws IOException {
    open(shop.definitionId());
    eventually(() -> assertThat(browser.text(".qosbind-instances")).containsPattern("^\\d{3}"));
    browser.screenshot("sample");
    assertThat(browser.text(STANDING)).containsPattern("ms ± .*ms against at most 370.ms");
    assertThat(browser.text(".qosbind-summary")).containsPattern("responseTime .*ms \\(planned ");
  }

  @Test
  void nothingIsGreenUntilInstancesHaveKeptTheConstraint() {
    String id = deploy(Models.withMarkup());
    String usual = "[data-constraint=usual] ";
    open(id);
    assertThat(browser.text(usual + STANDING)).isEqualTo("too few to tell– against at most 5");
    assertThat(browser.text(usual + ".qosbind-plan")).isEqualTo("1");
    assertThat(browser.count(".qosbind .label-success")).isZero();

    run(id, 40);
    eventually(() -> assertThat(browser.text(usual + ".qosbind-instances")).isEqualTo("40"));
    assertThat(browser.text(usual + STANDING + " .label-success")).isEqualTo("kept");
    assertThat(browser.count(".qosbind-parts")).isZero();
  }

  @Test
  void aBrokenConstraintShowsWhereTheTimeWent() throws IOException {
    String id = deploy(Models.withASlowStep());
    run(id, 40);
    open(id);
    eventually(() -> assertThat(browser.text(STANDING)).startsWith("broken"));
    browser.screenshot("broken");
    assertThat(browser.text(STANDING)).containsPattern("\\d.ms.* against at most 10.ms");
    assertThat(browser.text(".qosbind-parts")).contains("Step " + Models.MARKUP);
    assertThat(browser.count("marquee")).isZero();
    assertThat(browser.count(".qosbind .label-success")).isZero();
  }

  private static void run(String definitionId, int instances) {
    for (int i = 0; i < instances; i++) {
      engine.getRuntimeService().startProcessInstanceById(definitionId);
    }
  }
}
