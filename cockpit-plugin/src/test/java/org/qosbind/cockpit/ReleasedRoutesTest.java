package org.qosbind.cockpit;

import static org.qosbind.cockpit.Orders.CHEAP;
import static org.qosbind.cockpit.Orders.FAST;
import static org.qosbind.cockpit.Orders.body;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.qosbind.cockpit.Session.Answer;
import org.qosbind.release.ReleasedJson;

/** Users' scripts read the answers of the last release's routes. */
class ReleasedRoutesTest {
  private final TestCockpit cockpit = TestCockpit.get();
  private final Session operator = Session.of(TestCockpit.OPERATOR);
  private final ObjectNode answers = JsonNodeFactory.instance.objectNode();
  private String id;

  @Test
  void overviews() throws IOException {
    deploy(Orders.MEAN);
    note("mean", operator.get(id));
    note("reader", Session.of(TestCockpit.READER).get(id));
    deploy("always cost &lt;= 0.02");
    note("always", operator.get(id));
    deploy("total cost &lt;= 500 per month");
    note("total", operator.get(id));

    ReleasedJson.assertKept("overviews", answers, "time", "periodStart", "periodEnd");
  }

  @Test
  void changesAndTheirPreviews() throws IOException {
    deploy(Orders.MEAN);
    for (String route : new String[] {"drain", "restore", "values", "reset"}) {
      note("preview/" + route, operator.post(id, "preview/" + route, body(route, FAST)));
      note(route, operator.post(id, route, body(route, FAST)));
    }
    note("least breach", operator.post(id, "preview/values", body("values", CHEAP)));

    ReleasedJson.assertKept("changes", answers, "time");
  }

  @Test
  void errors() throws IOException {
    deploy(Orders.MEAN);
    note("no JSON", operator.post(id, "drain", "{"));
    note("unknown candidate", operator.post(id, "drain", body("drain", "nobody")));
    note("forbidden", Session.of(TestCockpit.READER).post(id, "drain", body("drain", FAST)));
    note("unknown definition", operator.get("missing:1:1"));
    id = cockpit.deploy(Orders.unbound());
    note("not bound", operator.get(id));

    ReleasedJson.assertKept("errors", answers);
  }

  private void deploy(String constraint) {
    id = cockpit.deploy(Orders.bpmn(constraint));
  }

  /** Definitions' ids, keys and file names are random. */
  private void note(String name, Answer answer) {
    String text = answer.text().replace(id, "ID").replaceAll("[0-9a-f]{8}-[-0-9a-f]{27}", "UUID");
    JsonNode body = new Answer(answer.status(), text).json();
    answers.putObject(name).put("status", answer.status()).set("body", body);
  }
}
