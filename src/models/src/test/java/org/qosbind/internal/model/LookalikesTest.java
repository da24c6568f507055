package org.qosbind.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.Models;
import org.qosbind.Status;
import org.qosbind.internal.model.catalog.Catalog;

/** What was meant as an annotation is never dropped without a word. */
class LookalikesTest {
  private static final String CAMUNDA = "http://camunda.org/schema/1.0/bpmn";

  private final OrderModel model = new OrderModel().with("again", "qos.probability", "10%");

  @ParameterizedTest
  @CsvSource({
    "order, qos_constraint.q, qos.constraint.q",
    "order, QOS-WEIGHT-cost, qos.weight.cost",
    "order, qos:objective, qos.objective",
    "order, qosConstraint.q, qos.constraint.q",
    "order, qos_arrival_rate, qos.arrivalRate",
    "order, qso.constraint.q, qos.constraint.q",
    "order, q0s.contraint.q, qos.constraint.q",
    "order, wos.constraint.q, qos.constraint.q",
    "order, qosbind.constraint.q, qos.constraint.q",
    "order, camunda:qos.constraint.q, qos.constraint.q",
    "order, constraint.q, qos.constraint.q",
    "notify, qos failover, qos.failover",
    "pool, qos_weight.cost, qos.weight.cost"
  })
  void aMistypedPrefixGetsAWarningWithTheRightName(String element, String name, String right) {
    ProcessModel process = model.candidate("a", "x").with(element, name, "mean cost <= 1").read();

    assertThat(process.errors()).isEmpty();
    assertThat(process.warnings()).singleElement().asString().contains(name, "'" + right + "'?");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "qos",
        "qos_level",
        "QoS.level",
        "pos.service",
        "sqs.group",
        "service",
        "weight.unit",
        "candidate.name"
      })
  void anotherToolsPropertyIsLeftAlone(String name) {
    assertThat(model.candidate("a", "x").with("notify", name, "1").read().warnings()).isEmpty();
  }

  @Test
  void theLibraryShowsTheWarningWhereNothingIsLeftToPlan() {
    byte[] xml = new OrderModel().with("notify", "qos_service", "sms").xml().getBytes(UTF_8);

    assertThat(Models.create().file("order.bpmn", xml).read())
        .singleElement()
        .satisfies(
            file -> {
              assertThat(file.warnings()).singleElement().asString().contains("'qos.service'?");
              assertThat(file.plan().status()).isEqualTo(Status.INVALID);
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"http://flowable.org/bpmn", "https://camunda.org/schema/1.0/bpmn"})
  void aForeignNamespaceIsNamedOnceAndDoesNotStopADeployment(String namespace) {
    String xml = model.candidate("a", "x").candidate("b", "y").xml().replace(CAMUNDA, namespace);

    assertThat(OrderModel.readAsModel("order.bpmn", xml.getBytes(UTF_8)).errors())
        .singleElement()
        .asString()
        .contains("'" + namespace + "'");
    assertThat(OrderModel.read(xml, Catalog.EMPTY).errors()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "<z:taskHeaders xmlns:z='urn:z'><z:header key='qos.group'/></z:taskHeaders>, 'urn:z'",
    "<c:inputOutput><c:inputParameter name='qos.group'/></c:inputOutput>, <inputParameter>"
  })
  void besideRealAnnotationsAnUnreadOneIsAWarning(String extension, String cause) {
    String xml =
        model.candidate("a", "x").xml().replaceFirst("</extensionElements>", extension + "$0");

    ProcessModel process =
        OrderModel.readAsModel("order.bpmn", xml.getBytes(UTF_8)).toPlan().get(0);

    assertThat(process.errors()).isEmpty();
    assertThat(process.warnings()).singleElement().asString().contains(cause);
  }
}
