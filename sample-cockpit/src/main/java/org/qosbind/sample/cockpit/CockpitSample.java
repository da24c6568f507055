package org.qosbind.sample.cockpit;

import java.util.Map;
import java.util.UUID;
import org.camunda.bpm.engine.ProcessEngine;
import org.qosbind.sample.CallProvider;
import org.qosbind.sample.OpenShop;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** Runs the order process under steady traffic, with Cockpit on a loopback port. */
@SpringBootApplication(proxyBeanMethods = false)
public class CockpitSample {
  static final String USER = "camunda.bpm.admin-user.id";
  static final String PASSWORD = "camunda.bpm.admin-user.password";
  private static final int CUSTOMERS = 20;
  private static final int ORDERS_PER_SECOND = 10;

  /** Runs until the process is ended. The arguments are Spring Boot's. */
  public static void main(String[] args) {
    ConfigurableApplicationContext context = start(args);
    Environment settings = context.getEnvironment();
    System.out.printf(
        "%nCockpit   %s%nUser      %s%nPassword  %s%n%n%d orders arrive each second. Ctrl+C stops.%n",
        address(context, context.getBean(OpenShop.class).definitionId()),
        settings.getProperty(USER),
        settings.getProperty(PASSWORD),
        ORDERS_PER_SECOND);
  }

  static ConfigurableApplicationContext start(String... args) {
    var application = new SpringApplication(CockpitSample.class);
    // An administrator can deploy scripts, so other users of this machine must not guess the login.
    application.setDefaultProperties(Map.of(PASSWORD, UUID.randomUUID().toString().substring(24)));
    return application.run(args);
  }

  /** The address of a definition's page, with the plugin's tab open. */
  static String address(ConfigurableApplicationContext context, String definitionId) {
    Environment settings = context.getEnvironment();
    return "http://%s:%s/camunda/app/cockpit/default/#/process-definition/%s/runtime?detailsTab=qosbind"
        .formatted(
            settings.getProperty("server.address"),
            settings.getProperty("local.server.port"),
            definitionId);
  }

  @Bean
  CallProvider callProvider() {
    return new CallProvider();
  }

  /** Opens after the start, whose load would be measured as slow providers. */
  @Bean
  @Lazy
  OpenShop shop(ProcessEngine engine) {
    return new OpenShop(engine, CUSTOMERS, ORDERS_PER_SECOND);
  }
}
