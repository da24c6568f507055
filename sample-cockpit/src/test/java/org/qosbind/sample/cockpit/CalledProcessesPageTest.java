package org.qosbind.sample.cockpit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.sample.cockpit.Browser.eventually;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The pages of two callers, and of the process that they steer. */
class CalledProcessesPageTest extends SampleInBrowser {
  private static final String UNDER_BUDGET = "[data-caller=budget][data-path=deposit] ";
  private static final String UNDER_PREMIUM = "[data-caller=premium][data-path=rest] ";
  private static final String GOOD = "[data-task='deposit/task1'][data-candidate=good] ";

  private static String premium;

  @BeforeAll
  static void deployAndRun() {
    start("--server.port=0");
    deploy(Models.billing());
    premium = deploy(Models.caller("premium", "Premium order", 6));
    String budget = deploy(Models.caller("budget", Models.MARKUP, 2));
    for (int i = 0; i < 10; i++) {
      engine.getRuntimeService().startProcessInstanceById(premium);
      engine.getRuntimeService().startProcessInstanceById(budget);
    }
  }

  @AfterEach
  void namesStayText() {
    assertThat(browser.count("marquee")).isZero();
  }

  @Test
  void linksLeadFromCallerToCalledAndBack() throws IOException {
    open(premium);
    assertThat(browser.text("tr[data-call=deposit]"))
        .isEqualTo("Take the deposit calls Billing version 1");
    assertThat(browser.text("[data-task='deposit/task1'] th")).isEqualTo("Charge the card");
    assertThat(browser.text(".qosbind-budgets"))
        .contains("monthly, shared as payments", "60Premium order", "20" + Models.MARKUP);
    eventually(() -> browser.element("button[data-call=rest]"));
    browser.screenshot("caller");

    browser.click("tr[data-call=deposit] a");
    eventually(
        () ->
            assertThat(browser.text(UNDER_BUDGET + "[data-of=cheap]"))
                .isEqualTo("100% planned, 100% realised"));
    assertThat(browser.text(UNDER_PREMIUM + "[data-of=cheap]"))
        .isEqualTo("0% planned, 0% realised");
    assertThat(browser.text(UNDER_PREMIUM + "td"))
        .isEqualTo("Premium order version 1, at " + Models.MARKUP);
    assertThat(browser.count(".qosbind-callers tbody tr")).isEqualTo(5);
    eventually(() -> browser.element(".qosbind-shares[data-task=task1]"));
    browser.screenshot("steered");

    browser.click(UNDER_PREMIUM + "a");
    eventually(() -> assertThat(browser.text(GOOD + ".qosbind-planned")).isEqualTo("100%"));
    eventually(() -> browser.element("button[data-call=rest]"));
    // The new page still refreshes after the old one has gone.
    engine.getRuntimeService().startProcessInstanceById(premium);
    eventually(() -> assertThat(browser.text(".qosbind-spenders")).contains("66Premium order"));
  }

  @Test
  void theBoxOnACallActivityLeadsToItsTasksFromAnyTab() throws IOException {
    browser.open("about:blank");
    browser.open(CockpitSample.address(sample, premium).replace("?detailsTab=qosbind", ""));
    eventually(
        () -> assertThat(browser.text("button[data-call=rest]")).isEqualTo("1 steered task"));
    assertThat(browser.count(".qosbind")).isZero();

    for (String call : new String[] {"rest", "deposit"}) {
      browser.click("button[data-call=" + call + "]");
      eventually(
          () ->
              assertThat(browser.run("return document.activeElement.closest('tr')?.dataset.call"))
                  .isEqualTo(call));
    }
    browser.screenshot("steered-tasks");
  }

  @Test
  void aSteeredTaskIsDrainedAndRestoredFromItsCaller() {
    open(premium);
    for (String action : new String[] {"drain", "restore"}) {
      browser.click(GOOD + "[data-action=" + action + "]");
      eventually(
          () ->
              assertThat(browser.text(".qosbind-preview"))
                  .contains("Take the deposit › Charge the card: good"));
      browser.click("[data-step=apply]");
      String planned = action.equals("drain") ? "0%" : "100%";
      eventually(() -> assertThat(browser.text(GOOD + ".qosbind-planned")).isEqualTo(planned));
    }
    assertThat(browser.text(".qosbind-changes")).contains(" › Charge the card", "drained");
  }
}
