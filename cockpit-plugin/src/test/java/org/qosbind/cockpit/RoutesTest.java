package org.qosbind.cockpit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.qosbind.cockpit.Orders.CHEAP;
import static org.qosbind.cockpit.Orders.FAST;
import static org.qosbind.cockpit.Orders.body;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RoutesTest {
  private final TestCockpit cockpit = TestCockpit.get();
  private final String id = cockpit.deploy(Orders.bpmn(Orders.MEAN));
  private final Session operator = Session.of(TestCockpit.OPERATOR);

  @Test
  void theOverviewShowsThePlanBeforeAnyTraffic() {
    JsonNode overview = operator.get(id).ok();

    assertThat(overview.at("/policy/status").asText()).isEqualTo("OPTIMAL");
    assertThat(overview.at("/policy/constraints/0/holds").booleanValue()).isTrue();
    assertNumber(overview.at("/policy/constraints/0/shadowPrice"), 50);
    assertThat(overview.at("/tasks/0/name").asText()).isEqualTo("Notify <all>");
    assertThat(fast(overview).get("id").asText()).isEqualTo(FAST);
    assertNumber(fast(overview).get("plannedShare"), 0.5);
    assertThat(fast(overview).get("realisedShare").isNull()).isTrue();
    assertThat(overview.toString()).doesNotContain("NaN", "Infinity");
  }

  @Test
  void aConstraintHasNoRealisedFiguresBeforeAnyTraffic() {
    JsonNode realised = operator.get(id).ok().at("/policy/constraints/0/realised");

    assertThat(realised.get("state").asText()).isEqualTo("TOO_FEW");
    assertThat(realised.get("instances").longValue()).isZero();
    assertThat(List.of("value", "uncertainty", "shareWithin", "since"))
        .allMatch(field -> realised.get(field).isNull());
    assertThat(realised.get("parts")).isEmpty();
  }

  @Test
  void aBrokenConstraintTellsWhereTheMoneyWent() {
    operator.post(id, "drain", body("drain", CHEAP)).ok();
    cockpit.run(id, 40);
    String realised = "/policy/constraints/0/realised";
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> operator.get(id).ok().at(realised + "/instances").longValue() == 40);

    JsonNode overview = operator.get(id).ok();
    assertThat(overview.at(realised + "/state").asText()).isEqualTo("BROKEN");
    assertNumber(overview.at(realised + "/value"), 0.03);
    assertNumber(overview.at("/policy/realised/cost"), 0.03);
    assertThat(overview.at(realised + "/parts/0/kind").asText()).isEqualTo("CALLS");
    assertThat(overview.at(realised + "/parts/0/element").asText()).isEqualTo("notify");
    assertNumber(overview.at(realised + "/parts/0/value"), 0.03);
    assertThat(overview.at("/elementNames/notify").asText()).isEqualTo("Notify <all>");
  }

  @Test
  void aDrainMovesTheTraffic() {
    cockpit.run(id, 20);
    JsonNode before = fast(operator.get(id).ok());
    assertThat(before.get("realisedShare").doubleValue()).isBetween(0.4, 0.6);

    operator.post(id, "drain", body("drain", FAST)).ok();
    cockpit.run(id, 20);

    JsonNode after = fast(operator.get(id).ok());
    assertThat(after.get("drained").booleanValue()).isTrue();
    assertThat(after.get("calls")).isEqualTo(before.get("calls"));
    assertThat(after.get("realisedShare").doubleValue()).isLessThan(0.4);
  }

  @Test
  void eachPreviewChangesNothingAndForetellsItsChange() {
    List<String> routes = List.of("drain", "restore", "values", "reset");
    List<Double> shares = List.of(0.0, 0.5, 0.25, 0.5);
    for (int i = 0; i < routes.size(); i++) {
      String route = routes.get(i);
      JsonNode before = operator.get(id).ok();

      JsonNode preview = operator.post(id, "preview/" + route, body(route, FAST)).ok();

      assertThat(operator.get(id).ok()).as(route).isEqualTo(before);
      assertNumber(preview.at("/policy/shares/notify").get(FAST), shares.get(i));
      JsonNode applied = operator.post(id, route, body(route, FAST)).ok();
      assertNumber(fast(applied).get("plannedShare"), shares.get(i));
    }
  }

  @Test
  void eachChangeRecordsWhoMadeIt() {
    Session admin = Session.of(TestCockpit.ADMIN);
    operator.post(id, "drain", body("drain", FAST)).ok();
    admin.post(id, "restore", body("restore", FAST)).ok();
    JsonNode changed = fast(operator.post(id, "values", body("values", FAST)).ok());
    admin.post(id, "reset", body("reset", FAST)).ok();

    JsonNode overview = Session.of(TestCockpit.READER).get(id).ok();
    assertThat(overview.get("changes").findValuesAsText("user"))
        .containsExactly("admin", "operator", "admin", "operator");
    assertThat(overview.get("changes").findValuesAsText("candidateId")).containsOnly(FAST);
    assertThat(overview.at("/history/0/version")).isEqualTo(overview.at("/policy/version"));
    assertNumber(changed.at("/declared/cost"), 0.03);
    assertNumber(changed.at("/current/cost"), 0.05);
  }

  @Test
  void budgetsAndBindingsAreShown() {
    String budgeted = cockpit.deploy(Orders.bpmn("total cost &lt;= 500 per month"));
    cockpit.run(budgeted, 2);
    String promised = cockpit.deploy(Orders.bpmn("always cost &lt;= 0.02"));

    JsonNode budget = operator.get(budgeted).ok().at("/budgets/0");
    assertThat(budget.get("period").asText()).isEqualTo("MONTHS");
    assertNumber(budget.get("limit"), 500);
    assertThat(budget.get("spent").doubleValue()).isPositive();
    assertThat(operator.get(promised).ok().at("/policy/bindings/0/choice/notify").asText())
        .isEqualTo(CHEAP);
  }

  @Test
  void credentialsAppearInNoAnswer() {
    cockpit.run(id, 2);
    StringBuilder answers = new StringBuilder(operator.get(id).text());
    for (String route : Orders.posts()) {
      for (String candidate : List.of(FAST, CHEAP, "unknown")) {
        answers.append(operator.post(id, route, body(route, candidate)).text());
      }
    }

    assertThat(answers).contains("fast.example/sms").doesNotContain("secret");
  }

  @Test
  void badInputIsNamedAndChangesNothing() {
    JsonNode before = operator.get(id).ok();
    Map<String, String> causes =
        Map.of(
            "", "'taskId'",
            "[]", "JSON object",
            "{", "not valid JSON",
            "{} {}", "not valid JSON",
            "{\"taskId\": \"a\", \"taskId\": \"b\"}", "repeats",
            "{\"taskId\": 1}", "'taskId'",
            "{\"taskId\": \"notify\"}", "'candidateId'",
            "{\"task\": \"notify\"}", "'task' is no field");
    for (String route : Orders.posts()) {
      causes.forEach((body, cause) -> assertBad(route, body, cause));
      assertBad(route, body(route, "nobody"), "nobody");
      assertBad(route, body(route, CHEAP).replace("notify", "nothing"), "nothing");
    }
    for (String route : List.of("values", "preview/values")) {
      String body = body(route, CHEAP);
      for (String value : List.of("null", "\"NaN\"", "1e999", "[]")) {
        assertBad(route, body.replace("0.05", value), "'cost' must be a finite number");
      }
      assertBad(route, body.replace("\"cost\":0.05", ""), "at least one attribute");
      assertBad(route, body.replace("\"cost\":0.05", "\"availability\":2"), "availability");
      assertBad(route, body.replace("cost", "colour"), "colour");
    }

    assertThat(operator.get(id).ok()).isEqualTo(before);
  }

  @Test
  void theLastOpenCandidateCannotBeDrained() {
    JsonNode before = operator.post(id, "drain", body("drain", FAST)).ok();

    assertBad("drain", body("drain", CHEAP), CHEAP);
    assertBad("preview/drain", body("drain", CHEAP), CHEAP);

    assertThat(operator.get(id).ok()).isEqualTo(before);
  }

  @Test
  void unknownAndUnboundDefinitionsAreNotFound() {
    Map.of("missing:1:1", "UnknownDefinition", cockpit.deploy(Orders.unbound()), "NotBound")
        .forEach(
            (definition, type) -> {
              operator.get(definition).error(404, type);
              for (String route : Orders.posts()) {
                operator.post(definition, route, body(route, FAST)).error(404, type);
              }
            });
  }

  private void assertBad(String route, String body, String cause) {
    assertThat(operator.post(id, route, body).error(400, "BadInput"))
        .as("%s %s", route, body)
        .contains(cause);
  }

  private static JsonNode fast(JsonNode overview) {
    return overview.requiredAt("/tasks/0/candidates/0");
  }

  private static void assertNumber(JsonNode number, double expected) {
    assertThat(number.numberValue().doubleValue()).isCloseTo(expected, within(1e-4));
  }
}
