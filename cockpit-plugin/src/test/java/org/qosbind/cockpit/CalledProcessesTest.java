package org.qosbind.cockpit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.qosbind.cockpit.Orders.CHEAP;
import static org.qosbind.cockpit.Orders.FAST;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.UUID;
import org.camunda.bpm.engine.authorization.Permission;
import org.camunda.bpm.engine.authorization.Permissions;
import org.camunda.bpm.engine.authorization.Resources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The routes of callers, of the processes that they steer, and of those that share a budget. */
class CalledProcessesTest {
  private final TestCockpit cockpit = TestCockpit.get();
  private final Session operator = Session.of(TestCockpit.OPERATOR);
  private final String inner = cockpit.deploy(Orders.bpmn("mean cost &lt;= 0.025"));

  @Test
  void aCallerWithoutTasksShowsThoseThatItSteersToAnyDepth() {
    String middle = cockpit.deploy(caller(key(inner), "tax", 1));
    String outer = cockpit.deploy(caller(key(middle), "billing", 0.02));
    cockpit.run(outer, 40);

    JsonNode overview = operator.get(outer).ok();
    assertThat(overview.get("steered").findValuesAsText("path"))
        .containsExactly("billing", "billing/tax");
    assertThat(overview.at("/steered/1/names"))
        .extracting(JsonNode::asText)
        .containsExactly("<billing>", "<tax>");
    assertThat(overview.at("/steered/1/process/id").asText()).isEqualTo(inner);
    assertThat(overview.at("/tasks/0/id").asText()).isEqualTo("billing/tax/notify");
    assertThat(overview.at("/tasks/0/name").asText()).isEqualTo("Notify <all>");
    assertThat(overview.at("/tasks/0/call").asText()).isEqualTo("billing/tax");
    assertThat(overview.at("/policy/constraints").findValuesAsText("name"))
        .contains("billing/tax/price");
    assertThat(overview.at("/elementNames/billing~1tax~1notify").asText())
        .isEqualTo("Notify <all>");
    assertThat(operator.get(middle).ok().at("/callers/0/shares").has("tax/notify")).isTrue();
  }

  @Test
  void aSteeredProcessShowsItsSharesUnderEachCaller() {
    String thrifty = cockpit.deploy(caller(key(inner), "a", 0.01));
    String even = cockpit.deploy(caller(key(inner), "b", 0.02));
    cockpit.run(thrifty, 20);
    cockpit.run(even, 40);

    JsonNode overview = operator.get(inner).ok();
    assertThat(overview.get("callers")).hasSize(2);
    for (JsonNode caller : overview.get("callers")) {
      boolean first = caller.get("path").asText().equals("a");
      JsonNode cheap = caller.at("/shares/notify/cheap");
      assertThat(caller.at("/process/id").asText()).isEqualTo(first ? thrifty : even);
      assertThat(cheap.get("plannedShare").asDouble()).isCloseTo(first ? 1 : 0.5, within(0.03));
      assertThat(cheap.get("realisedShare").asDouble()).isCloseTo(first ? 1 : 0.5, within(0.06));
    }
    assertThat(overview.at("/policy/shares/notify/cheap").asDouble()).isCloseTo(0.25, within(0.03));
    assertThat(overview.at("/tasks/0/call").isNull()).isTrue();
  }

  @ParameterizedTest
  @MethodSource("org.qosbind.cockpit.Orders#posts")
  void changingASteeredTaskNeedsUpdateOnBoth(String route) {
    String outer = cockpit.deploy(caller(key(inner), "call", 0.02));
    if (route.endsWith("restore")) {
      operator.post(outer, "drain", body("drain")).ok();
    } else if (route.endsWith("reset")) {
      operator.post(outer, "values", body("values")).ok();
    }
    JsonNode before = operator.get(outer).ok();
    Session ofCaller = userWith(outer, Permissions.UPDATE, Permissions.READ);

    assertThat(ofCaller.get(outer).ok().at("/tasks/0/canChange").booleanValue()).isFalse();
    assertThat(ofCaller.post(outer, route, body(route)).error(403, "Forbidden"))
        .contains("'call/notify'", "called process", "UPDATE");
    userWith(inner, Permissions.UPDATE, Permissions.READ)
        .post(outer, route, body(route))
        .error(403, "Forbidden");
    Session.of(TestCockpit.OUTSIDER)
        .post(outer, route, body(route))
        .error(404, "UnknownDefinition");
    operator.post(outer, route, body(route).replace("call/", "lost/")).error(400, "BadInput");
    assertThat(operator.get(outer).ok().get("changes")).isEqualTo(before.get("changes"));

    JsonNode after = operator.post(outer, route, body(route)).ok();
    assertThat(before.at("/tasks/0/canChange").booleanValue()).isTrue();
    assertThat(after.at("/policy/shares")).isNotEqualTo(before.at("/policy/shares"));
    if (!route.startsWith("preview")) {
      assertThat(after.at("/changes/0/taskId").asText()).isEqualTo("call/notify");
    }
  }

  @Test
  void theOtherEndIsNamedOnlyToItsReaders() {
    String outer = cockpit.deploy(caller(key(inner), "call", 0.02));
    operator.post(inner, "drain", Orders.body("drain", FAST)).ok();

    assertThat(userWith(inner, Permissions.READ).get(inner).ok().get("callers")).isEmpty();
    JsonNode overview = userWith(outer, Permissions.READ).get(outer).ok();
    assertThat(overview.at("/steered/0/process").isNull()).isTrue();
    assertThat(overview.get("changes")).isEmpty();
    assertThat(overview.toString()).contains(CHEAP).doesNotContain(inner, "Notify", ".example");
  }

  @Test
  void aProcessWithoutTenantShowsEachTenantItsOwnCallers() {
    String common = deploy(null, Orders.bpmn(Orders.MEAN));
    String caller =
        caller(key(common), "call", 0.02)
            .replace("calledElement=", "camunda:calledElementTenantId='${null}' calledElement=");
    String north = deploy(TestCockpit.TENANT, caller);
    String south = deploy("south", caller);

    assertThat(operator.get(common).ok().get("callers").findValuesAsText("id"))
        .containsExactly(north);
    assertThat(
            Session.of(TestCockpit.OUTSIDER).get(common).ok().get("callers").findValuesAsText("id"))
        .containsExactly(south);
    assertThat(Session.of(TestCockpit.ADMIN).get(common).ok().get("callers")).hasSize(2);
  }

  @Test
  void aNamedBudgetShowsWhatEachReadableProcessHasSpent() {
    String total = "total cost &lt;= 500 per month in pool";
    String first = cockpit.deploy(Orders.bpmn(total));
    String second = cockpit.deploy(Orders.bpmn(total));
    cockpit.run(first, 2);
    cockpit.run(second, 4);
    // Processes learn of each other in the background.
    await().until(() -> cockpit.api().budgets(first).get(0).spentByProcess().size() == 2);

    JsonNode budget = operator.get(first).ok().at("/budgets/0");
    assertThat(budget.get("sharedAs").asText()).isEqualTo("pool");
    assertThat(budget.get("spentByProcess").findValuesAsText("id"))
        .containsExactlyInAnyOrder(first, second);
    assertThat(budget.get("spentByOthers").asDouble()).isZero();

    JsonNode part = userWith(first, Permissions.READ).get(first).ok().at("/budgets/0");
    assertThat(part.get("spentByProcess").findValuesAsText("id")).containsExactly(first);
    assertThat(part.get("spentByOthers").asDouble()).isPositive();
    assertThat(part.get("spentByOthers").asDouble() + part.at("/spentByProcess/0/spent").asDouble())
        .isCloseTo(part.get("spent").asDouble(), within(1e-9));
  }

  /** A new member of the tenant, with a permission on one process and perhaps others on all. */
  private Session userWith(String definition, Permission permission, Permission... onAll) {
    String user = "user" + UUID.randomUUID().toString().replace("-", "");
    cockpit.addUser(user, TestCockpit.TENANT, onAll);
    cockpit.grant(user, Resources.PROCESS_DEFINITION, key(definition), permission);
    return Session.of(user);
  }

  private String deploy(String tenant, String bpmn) {
    return cockpit
        .engine()
        .getRepositoryService()
        .createDeployment()
        .tenantId(tenant)
        .addString("model.bpmn", bpmn)
        .deployWithResult()
        .getDeployedProcessDefinitions()
        .get(0)
        .getId();
  }

  private String key(String definition) {
    return cockpit.engine().getRepositoryService().getProcessDefinition(definition).getKey();
  }

  private static String body(String route) {
    return Orders.body(route, FAST).replace("notify", "call/notify");
  }

  private static String caller(String called, String call, double meanCost) {
    return """
        <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"
            xmlns:camunda="http://camunda.org/schema/1.0/bpmn" targetNamespace="test">
          <process id="caller-%1$s" isExecutable="true" camunda:historyTimeToLive="1">
            <extensionElements><camunda:properties>
              <camunda:property name="qos.weight.reputation" value="1"/>
              <camunda:property name="qos.constraint.price" value="mean cost &lt;= %4$s"/>
            </camunda:properties></extensionElements>
            <startEvent id="start"/>
            <sequenceFlow id="in" sourceRef="start" targetRef="%3$s"/>
            <callActivity id="%3$s" name="&lt;%3$s&gt;" calledElement="%2$s">
              <extensionElements><camunda:properties>
                <camunda:property name="qos.steer" value="true"/>
              </camunda:properties></extensionElements>
            </callActivity>
            <sequenceFlow id="out" sourceRef="%3$s" targetRef="end"/>
            <endEvent id="end"/>
          </process>
        </definitions>
        """
        .formatted(UUID.randomUUID(), called, call, meanCost);
  }
}
