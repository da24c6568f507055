package org.qosbind.sample.cockpit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.sample.cockpit.Browser.eventually;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.camunda.bpm.engine.authorization.Authorization;
import org.camunda.bpm.engine.authorization.Permission;
import org.camunda.bpm.engine.authorization.Permissions;
import org.camunda.bpm.engine.authorization.Resources;
import org.camunda.bpm.engine.identity.User;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.QosBind;

/** Seeing and steering the plan. */
class CockpitPageTest extends SampleInBrowser {
  private static final String APPLY = "[data-step=apply]:enabled";
  private static final String COST = "input[data-attribute=cost]";

  /** Measured times would make the policy depend on how busy the machine is. */
  @BeforeAll
  static void startOnDeclaredValues() {
    start("--server.port=0", "--qosbind.measure=false");
  }

  @Test
  void drainingACandidateMovesItsTrafficUntilItIsRestored() throws IOException {
    String fairpay = "[data-candidate=fairpay] ";
    open(shop.definitionId());
    eventually(() -> assertThat(browser.count(".qosbind-shares")).isEqualTo(4));
    eventually(() -> assertThat(percent(fairpay + ".qosbind-realised")).isGreaterThan(50));
    assertThat(browser.text(".qosbind-shares[data-task=charge]")).containsPattern("fairpay\\d+");
    assertThat(browser.text(".qosbind-constraints")).contains("responseTime <= 370", "per ms");

    browser.click(fairpay + "[data-action=drain]");
    eventually(() -> assertThat(browser.text(".qosbind-preview")).containsPattern("fairpay.*%0%"));
    browser.screenshot("preview");
    double before = percent(fairpay + ".qosbind-realised");
    browser.click(APPLY);

    eventually(() -> assertThat(browser.text(fairpay)).contains("drained"));
    assertThat(percent(fairpay + ".qosbind-planned")).isZero();
    assertThat(browser.text(".qosbind-shares[data-task=charge]")).contains("fairpaydrained");
    assertThat(browser.text(".qosbind-changes")).contains("demo", "fairpay");
    eventually(() -> assertThat(percent(fairpay + ".qosbind-realised")).isLessThan(before - 10));
    shop.takeCalls("fairpay");
    awaitCalls("swiftpay");
    assertThat(shop.takeCalls("fairpay")).isZero();
    browser.screenshot("drained");

    browser.click(fairpay + "[data-action=restore]");
    browser.click(APPLY);
    eventually(() -> assertThat(browser.text(fairpay)).doesNotContain("drained"));
    awaitCalls("fairpay");
  }

  @Test
  void aTypedValueOutlastsRefreshesAndCountsOnlyOnceApplied() throws IOException {
    String id = deploy(Models.withMarkup());
    String plain = "[data-candidate=plain] ";
    open(id);
    browser.click(plain + "[data-action=values]");
    browser.type(COST, "-1");
    browser.click("[data-step=preview]");
    eventually(() -> assertThat(browser.text("dialog [role=alert]")).contains("cost"));
    assertThat(browser.takeErrors()).singleElement().asString().contains("400");
    assertThat(browser.count(APPLY)).isZero();

    browser.type(COST, "0.5");
    QosBind.of(engine).updateQos(id, "task1", "plain", Map.of("cost", 3.25));
    eventually(() -> assertThat(browser.text(plain)).contains("2 → 3.25"));
    assertThat(browser.run("return document.activeElement.value")).isEqualTo("0.5");
    browser.click("[data-step=preview]");
    eventually(() -> assertThat(browser.text(".qosbind-preview")).contains("plain0%100%"));
    browser.screenshot("values");
    browser.click("[data-step=cancel]");
    assertThat(QosBind.of(engine).policy(id).orElseThrow().shares("task1").get("plain")).isZero();

    browser.click(plain + "[data-action=values]");
    browser.type(COST, "0.5");
    browser.click("[data-step=preview]");
    browser.click(APPLY);
    eventually(() -> assertThat(percent(plain + ".qosbind-planned")).isEqualTo(100));

    browser.click(plain + "[data-action=reset]");
    browser.click(APPLY);
    eventually(() -> assertThat(percent(plain + ".qosbind-planned")).isZero());
  }

  @Test
  void markupInNamesStaysTextAndCredentialsAreMasked() {
    open(deploy(Models.withMarkup()));
    eventually(() -> assertThat(browser.text(".qosbind-shares")).contains(Models.MARKUP));
    assertThat(browser.text(".qosbind-name b")).isEqualTo(Models.MARKUP);
    assertThat(browser.text(".qosbind-first th")).isEqualTo(Models.MARKUP);
    assertThat(browser.text(".qosbind")).contains("plain.example").doesNotContain("secret");
    browser.click("[data-action=drain]");
    eventually(() -> assertThat(browser.text(".qosbind-preview")).contains(Models.MARKUP));
    assertThat(browser.count("marquee")).isZero();
  }

  @Test
  void aConstraintOnEveryInstanceHasNoShadowPrice() {
    open(deploy(Models.withMarkup()));
    assertThat(browser.text("[data-constraint=sure] .qosbind-price")).isEqualTo("–");
    assertThat(browser.text("[data-constraint=usual] .qosbind-price")).isEqualTo("0 per unit");
  }

  @Test
  void aCandidateShowsItsFallbacks() {
    open(deploy(Models.withFailover()));
    assertThat(browser.text("[data-candidate=flaky] .qosbind-fallbacks"))
        .isEqualTo("If it fails: " + Models.MARKUP);
  }

  @Test
  void twentyTasksWithLongNamesAndNoTrafficFitThePage() throws IOException {
    open(deploy(Models.crowded()));
    eventually(() -> assertThat(browser.count(".qosbind-shares")).isEqualTo(20));
    browser.screenshot("crowded");
    assertThat(browser.count("[data-candidate]")).isEqualTo(80);
    assertThat(browser.text(".qosbind-realised")).isEqualTo("–");
    assertThat(browser.text(".qosbind-budgets")).contains("0 of 500");
    assertThat(browser.text(".qosbind")).doesNotContain("NaN", "null", "undefined");
    var table = browser.element(".qosbind-candidates");
    assertThat(table.getDomProperty("scrollWidth")).isEqualTo(table.getDomProperty("clientWidth"));
  }

  @Test
  void nothingIsAskedAfterLeavingForADefinitionWithoutBoundTasks() {
    String unbound = deploy(Models.unbound());
    open(shop.definitionId());
    eventually(() -> assertThat(browser.count(".qosbind-shares")).isEqualTo(4));
    browser.run("location.hash = '#/process-definition/" + unbound + "/runtime'");
    eventually(() -> assertThat(browser.count("[data-element-id=task1]")).isPositive());

    // The page's timers fire in order, so a poll that was still planned would come before this one.
    browser.run(
        """
        const fetch = window.fetch;
        window.asked = [];
        window.fetch = (address, options) => (asked.push(String(address)), fetch(address, options));
        setTimeout(() => (window.waited = true), 2500);
        """);
    eventually(() -> assertThat(browser.run("return window.waited")).isEqualTo(true));
    assertThat(browser.run("return asked.join()")).asString().doesNotContain("qosbind");
    assertThat(browser.count(".qosbind-shares")).isZero();
    assertThat(browser.takeErrors()).isEmpty();

    browser.open(CockpitSample.address(sample, unbound));
    eventually(() -> assertThat(browser.text(".qosbind")).contains("has no bound tasks"));
    assertThat(browser.count(".qosbind [role=alert]")).isZero();
    assertThat(browser.takeErrors()).allMatch(error -> error.contains("404"));
  }

  @Test
  void aDeletedDefinitionShowsAnErrorOverItsLastFigures() {
    String id = deploy(Models.withMarkup());
    open(id);
    eventually(() -> assertThat(browser.count(".qosbind-shares")).isOne());
    engine.getRepositoryService().deleteProcessDefinition(id);
    eventually(() -> assertThat(browser.text(".qosbind [role=alert]")).contains("out of date"));
    assertThat(browser.count(".qosbind-stale")).isOne();
    assertThat(browser.takeErrors()).allMatch(error -> error.contains("404"));
  }

  @Test
  void aReaderSeesTheSharesButNoActions() {
    User reader = engine.getIdentityService().newUser("reader");
    reader.setPassword("reader");
    engine.getIdentityService().saveUser(reader);
    grantReader(Resources.APPLICATION, Permissions.ACCESS);
    grantReader(Resources.PROCESS_DEFINITION, Permissions.READ);
    grantReader(Resources.DEPLOYMENT, Permissions.READ);
    grantReader(Resources.USER, Permissions.READ);
    try {
      logIn("reader", "reader");
      assertThat(browser.count("[data-candidate]")).isEqualTo(9);
      assertThat(browser.count(".qosbind button")).isZero();
    } finally {
      logInAsPrinted();
    }
  }

  private static void grantReader(Resources resource, Permission permission) {
    var authorizations = engine.getAuthorizationService();
    Authorization grant = authorizations.createNewAuthorization(Authorization.AUTH_TYPE_GRANT);
    grant.setUserId("reader");
    grant.setResource(resource);
    grant.setResourceId(Authorization.ANY);
    grant.addPermission(permission);
    authorizations.saveAuthorization(grant);
  }

  private static double percent(String selector) {
    String text = browser.text(selector);
    assertThat(text).endsWith("%");
    return Double.parseDouble(text.replace("%", ""));
  }

  /** Waits until a provider has served several more calls, by its own books. */
  private static void awaitCalls(String provider) {
    shop.takeCalls(provider);
    var calls = new AtomicLong();
    eventually(() -> assertThat(calls.addAndGet(shop.takeCalls(provider))).isGreaterThan(10));
  }
}
