package org.qosbind.cockpit;

import java.util.List;
import java.util.UUID;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.authorization.Authorization;
import org.camunda.bpm.engine.authorization.Permission;
import org.camunda.bpm.engine.authorization.Permissions;
import org.camunda.bpm.engine.authorization.Resource;
import org.camunda.bpm.engine.authorization.Resources;
import org.camunda.bpm.engine.identity.User;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Camunda's webapps with both plugins on a free loopback port, started once for all tests. */
final class TestCockpit {
  static final String PASSWORD = "test-password";
  static final String TENANT = "north";

  /** May do everything, in every tenant. */
  static final String ADMIN = "admin";

  /** In {@link #TENANT}; may read and update every definition. */
  static final String OPERATOR = "operator";

  /** In {@link #TENANT}; may read every definition. */
  static final String READER = "reader";

  /** In {@link #TENANT}; may only open Cockpit. */
  static final String GUEST = "guest";

  /** Has the operator's permissions, but in another tenant. */
  static final String OUTSIDER = "outsider";

  private static TestCockpit shared;

  private final ConfigurableApplicationContext context;

  @EnableAutoConfiguration
  static class Application {
    @Bean
    QosBindPlugin qosBindPlugin() {
      QosBindPlugin plugin = new QosBindPlugin();
      plugin.setSeed(1);
      return plugin;
    }
  }

  private TestCockpit() {
    context =
        SpringApplication.run(
            Application.class,
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--spring.main.banner-mode=off",
            "--logging.level.root=error",
            "--spring.datasource.url=jdbc:h2:mem:cockpit;DB_CLOSE_ON_EXIT=FALSE",
            "--camunda.bpm.authorization.enabled=true",
            "--camunda.bpm.auto-deployment-enabled=false",
            "--camunda.bpm.job-execution.enabled=false",
            "--camunda.bpm.admin-user.id=" + ADMIN,
            "--camunda.bpm.admin-user.password=" + PASSWORD);
    var identities = engine().getIdentityService();
    List.of(TENANT, "south").forEach(id -> identities.saveTenant(identities.newTenant(id)));
    addUser(OPERATOR, TENANT, Permissions.READ, Permissions.UPDATE);
    addUser(READER, TENANT, Permissions.READ);
    addUser(GUEST, TENANT);
    addUser(OUTSIDER, "south", Permissions.READ, Permissions.UPDATE);
  }

  static synchronized TestCockpit get() {
    if (shared == null) {
      shared = new TestCockpit();
    }
    return shared;
  }

  /** Such as {@code http://127.0.0.1:4711/camunda}. */
  String url() {
    return "http://127.0.0.1:"
        + context.getEnvironment().getProperty("local.server.port")
        + "/camunda";
  }

  ProcessEngine engine() {
    return context.getBean(ProcessEngine.class);
  }

  QosBind api() {
    return QosBind.of(engine());
  }

  /** Deploys one process for {@link #TENANT}, and returns its definition's id. */
  String deploy(String bpmn) {
    return engine()
        .getRepositoryService()
        .createDeployment()
        .tenantId(TENANT)
        .addString(UUID.randomUUID() + ".bpmn", bpmn)
        .deployWithResult()
        .getDeployedProcessDefinitions()
        .get(0)
        .getId();
  }

  void run(String definitionId, int instances) {
    for (int i = 0; i < instances; i++) {
      engine().getRuntimeService().startProcessInstanceById(definitionId);
    }
  }

  void addUser(String id, String tenant, Permission... onDefinitions) {
    var identities = engine().getIdentityService();
    User user = identities.newUser(id);
    user.setPassword(PASSWORD);
    identities.saveUser(user);
    identities.createTenantUserMembership(tenant, id);
    grant(id, Resources.APPLICATION, "cockpit", Permissions.ACCESS);
    if (onDefinitions.length > 0) {
      grant(id, Resources.PROCESS_DEFINITION, Authorization.ANY, onDefinitions);
    }
  }

  void grant(String user, Resource resource, String resourceId, Permission... permissions) {
    var authorizations = engine().getAuthorizationService();
    Authorization grant = authorizations.createNewAuthorization(Authorization.AUTH_TYPE_GRANT);
    grant.setUserId(user);
    grant.setResource(resource);
    grant.setResourceId(resourceId);
    grant.setPermissions(permissions);
    authorizations.saveAuthorization(grant);
  }
}
