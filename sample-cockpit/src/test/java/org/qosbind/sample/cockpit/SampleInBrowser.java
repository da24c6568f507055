package org.qosbind.sample.cockpit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.sample.cockpit.Browser.eventually;

import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.qosbind.sample.OpenShop;
import org.springframework.context.ConfigurableApplicationContext;

/** The sample as it ships, used through Chromium. Screenshots go to target/screenshots. */
abstract class SampleInBrowser {
  static Browser browser;
  static ConfigurableApplicationContext sample;
  static ProcessEngine engine;
  static OpenShop shop;

  static void start(String... settings) {
    browser = Browser.start();
    sample = CockpitSample.start(settings);
    engine = sample.getBean(ProcessEngine.class);
    shop = sample.getBean(OpenShop.class);
    logInAsPrinted();
  }

  @AfterAll
  static void stop() {
    try (var application = sample;
        var chromium = browser) {
      // Closes whichever of the two has started.
    }
  }

  @AfterEach
  void consoleHasNoErrors() {
    assertThat(browser.takeErrors()).isEmpty();
  }

  static void logInAsPrinted() {
    var settings = sample.getEnvironment();
    logIn(settings.getProperty(CockpitSample.USER), settings.getProperty(CockpitSample.PASSWORD));
  }

  static void logIn(String user, String password) {
    browser.logIn(CockpitSample.address(sample, shop.definitionId()), user, password);
    eventually(() -> browser.element(".qosbind-summary"));
    // Before the login, some of Cockpit's own requests are refused.
    assertThat(browser.takeErrors())
        .allMatch(error -> error.matches(".*status of 40[14].*") && !error.contains("qosbind"));
  }

  static void open(String definitionId) {
    browser.open("about:blank");
    browser.open(CockpitSample.address(sample, definitionId));
    eventually(() -> browser.element(".qosbind-summary"));
  }

  static String deploy(BpmnModelInstance model) {
    var deployment = engine.getRepositoryService().createDeployment();
    deployment.addModelInstance("model.bpmn", model);
    return deployment.deployWithResult().getDeployedProcessDefinitions().get(0).getId();
  }
}
