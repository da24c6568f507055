package org.qosbind.cockpit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.cockpit.Orders.FAST;
import static org.qosbind.cockpit.Orders.body;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.ProcessEngineConfiguration;
import org.camunda.bpm.engine.authorization.Permissions;
import org.camunda.bpm.engine.authorization.Resources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AccessTest {
  private final TestCockpit cockpit = TestCockpit.get();
  private final String id = cockpit.deploy(Orders.bpmn(Orders.MEAN));
  private final Session operator = Session.of(TestCockpit.OPERATOR);

  @Test
  void readingNeedsLoginPermissionAndTenant() {
    assertThat(new Session("default").get(id).status()).isEqualTo(401);
    Session.of(TestCockpit.GUEST).get(id).error(404, "UnknownDefinition");
    Session.of(TestCockpit.OUTSIDER).get(id).error(404, "UnknownDefinition");

    assertThat(canChange(TestCockpit.READER, id)).isFalse();
    assertThat(canChange(TestCockpit.OPERATOR, id)).isTrue();
    assertThat(canChange(TestCockpit.ADMIN, id)).isTrue();
  }

  @ParameterizedTest
  @MethodSource("org.qosbind.cockpit.Orders#posts")
  void postingNeedsLoginPermissionTenantAndToken(String route) {
    // So that the route has something to undo.
    if (route.endsWith("restore")) {
      operator.post(id, "drain", body("drain", FAST)).ok();
    } else if (route.endsWith("reset")) {
      operator.post(id, "values", body("values", FAST)).ok();
    }
    String body = body(route, FAST);
    JsonNode before = operator.get(id).ok();
    Session reader = Session.of(TestCockpit.READER);

    assertThat(new Session("default").post(id, route, body).status()).isEqualTo(401);
    Session.of(TestCockpit.GUEST).post(id, route, body).error(404, "UnknownDefinition");
    Session.of(TestCockpit.OUTSIDER).post(id, route, body).error(404, "UnknownDefinition");
    assertThat(reader.post(id, route, body).error(403, "Forbidden")).contains("UPDATE");
    // Camunda ends a session that sends a bad token, so these need their own.
    assertThat(newOperator().post(id, route, body, null).status()).isEqualTo(403);
    assertThat(newOperator().post(id, route, body, reader.token()).status()).isEqualTo(403);

    assertThat(operator.get(id).ok()).isEqualTo(before);
    assertThat(operator.post(id, route, body).ok().at("/policy/shares"))
        .isNotEqualTo(before.at("/policy/shares"));
  }

  @Test
  void aPermissionOnOneProcessDoesNotReachAnother() {
    String other = cockpit.deploy(Orders.bpmn(Orders.MEAN));
    String key = cockpit.engine().getRepositoryService().getProcessDefinition(id).getKey();
    cockpit.addUser("owner", TestCockpit.TENANT, Permissions.READ);
    cockpit.grant("owner", Resources.PROCESS_DEFINITION, key, Permissions.UPDATE);

    assertThat(canChange("owner", other)).isFalse();
    Session.of("owner").post(other, "drain", body("drain", FAST)).error(403, "Forbidden");
    Session.of("owner").post(id, "drain", body("drain", FAST)).ok();
  }

  @Test
  void anEngineWithoutThePluginSaysSoToItsOwnUsers() {
    ProcessEngine plain =
        ProcessEngineConfiguration.createStandaloneInMemProcessEngineConfiguration()
            .setProcessEngineName("plain")
            .setJdbcUrl("jdbc:h2:mem:plain")
            .buildProcessEngine();
    try {
      var user = plain.getIdentityService().newUser("local");
      user.setPassword(TestCockpit.PASSWORD);
      plain.getIdentityService().saveUser(user);
      String definition =
          plain
              .getRepositoryService()
              .createDeployment()
              .addString("order.bpmn", Orders.bpmn(Orders.MEAN))
              .deployWithResult()
              .getDeployedProcessDefinitions()
              .get(0)
              .getId();
      Session local = new Session("plain").logIn("local");

      assertThat(local.get(definition).error(501, "PluginMissing"))
          .contains("'plain'", "QosBindPlugin");
      for (String route : Orders.posts()) {
        local.post(definition, route, body(route, FAST)).error(501, "PluginMissing");
      }
      assertThat(local.get("default", id).status()).isEqualTo(401);
    } finally {
      plain.close();
    }
  }

  @Test
  void onlyThePagesOwnFilesAreServed() {
    Session anonymous = new Session("default");

    assertThat(anonymous.plugin("static/app/missing.js").status()).isEqualTo(404);
    for (String file : List.of("app/notes.txt", "plugin.js")) {
      assertThat(anonymous.plugin("static/" + file).status()).as(file).isEqualTo(403);
    }
    anonymous.get("static", id).error(401, "NoLogin");
  }

  private static Session newOperator() {
    return new Session("default").logIn(TestCockpit.OPERATOR);
  }

  private static boolean canChange(String user, String definition) {
    return Session.of(user).get(definition).ok().required("canChange").booleanValue();
  }
}
