package org.qosbind.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;

class ModelReaderTest {
  private final OrderModel model = new OrderModel();

  private Candidate first() {
    return model.read().problem().tasks().get(0).candidates().get(0);
  }

  private void assertOnlyError(String place, String cause) {
    assertThat(model.read().errors())
        .singleElement()
        .asString()
        .startsWith("order.bpmn, " + place + ": ")
        .contains(cause);
  }

  @Test
  void anEndpointKeepsItsSigns() {
    model.candidate("a", "https://a.example/?cost=1,2&q=%20 cost=3 minShare=10% maxShare=1");

    assertThat(first())
        .isEqualTo(
            new Candidate(
                "a", "https://a.example/?cost=1,2&q=%20", Qos.of(Map.of("cost", 3.0)), 0.1, 1));
  }

  @ParameterizedTest
  @CsvSource({
    "responseTime=120, responseTime, 120",
    "responseTime = 120 MS, responseTime, 120",
    "responseTime=1.5\u00a0s, responseTime, 1500",
    "responseTime=2min, responseTime, 120000",
    "responseTime=1h, responseTime, 3600000",
    "availability=99.9 %, availability, 0.999",
    "cost=1E-3, cost, 0.001",
    "cost=.5, cost, 0.5"
  })
  void valuesAreReadInBaseUnits(String pair, String attribute, double value) {
    model.candidate("a", "  bean  " + pair + " reputation=4 ");

    assertThat(first().qos()).isEqualTo(Qos.of(Map.of(attribute, value, "reputation", 4.0)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          x cost=NaN                         | is no number
          x cost=Infinity                    | is no number
          x cost=0x10                        | is no number
          x cost=1d                          | cannot have the unit 'd'
          x cost=1e999                       | finite
          x cost=1,200                       | Write 1200 or 1.2000
          x cost=-1                          | at least 0
          x cost=                            | has no value
          x cost 1                           | is no attribute=value pair
          x cots=1                           | Did you mean 'cost'?
          x cost=1 Cost=2                    | given twice
          x cost=1 responsTime=5             | Did you mean 'responseTime'?
          x cost=1 responseTime=5%           | cannot have the unit '%'
          x cost=1 availability=99           | write '99%'
          x cost=1 minShare=60% maxShare=50% | above maxShare
          x cost=1 capacity=5                | has no unit
          x responseTime=5                   | has no 'cost'
          cost=1                             | endpoint is missing
          ""                                 | endpoint is missing
          """)
  void aMistakeInACandidateIsReportedOnce(String value, String cause) {
    model.goal("qos.weight.cost", "1").candidate("good", "y cost=1").candidate("bad", value);

    assertOnlyError("task 'notify', qos.candidate.bad", cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          process | order  | qos.wieght.cost    | 1                         | Did you mean 'qos.weight.cost'?
          process | order  | QoS.wieght.cost    | 1                         | Did you mean 'qos.weight.cost'?
          process | order  | qos.weight.cost    | 0                         | all weights are 0
          process | order  | qos.weight.cost    | -1                        | at least 0
          process | order  | qos.weight.price   | 1                         | is no attribute
          process | order  | qos.constraint.    | mean cost <= 1            | a name must follow
          process | order  | qos.constraint.c   | mean cost = 1             | is no constraint
          process | order  | qos.constraint.c   | maen cost <= 1            | Did you mean 'mean'?
          process | order  | qos.constraint.c   | 0% cost <= 1              | says nothing
          process | order  | qos.constraint.c   | 101% cost <= 1            | share of instances
          process | order  | qos.constraint.c   | total cost <= 5 | a total needs a period
          process | order  | qos.constraint.c   | total cost <= 5 per moth | Did you mean 'month'?
          process | order  | qos.constraint.c   | mean cost <= 5 per day | only the scope 'total' has a period
          process | order  | qos.constraint.c   | route cost <= 5           | has no count
          process | order  | qos.attribute.cost | sum lower                 | is taken
          process | order  | qos.objective      | path                      | Did you mean 'paths'?
          process | order  | qos.arrivalRate    | 20                        | has no unit
          task    | notify | qos.candidate.a    | y cost=2                  | given twice
          task    | notify | qos.when.nobody    | ${true}                   | is no candidate
          task    | notify | qos.fixed          | cost=1                    | Remove qos.fixed
          task    | notify | qos.service        | sms                       | not both
          task    | notify | qos.weight.cost    | 1                         | belongs on the process
          task    | check  | qos.candidate.b    | y                         | belongs on a service task
          task    | check  | qos.loopCount      | 2                         | belongs on a multi-instance
          task    | check  | qos.probability    | 0.5                       | belongs on a flow out of a choice
          task    | check  | qos.fixed          | minShare=1                | is no attribute
          flow    | again  | qos.probability    | 120%                      | from 0 to 1
          flow    | again  | qos.loopCount      | 2.5                       | whole number
          flow    | again  | qos.lopcount       | 2                         | Did you mean 'qos.loopCount'?
          """)
  void aWrongAnnotationIsReportedOnceAtItsPlace(
      String kind, String id, String name, String value, String cause) {
    model.candidate("a", "x cost=1").with(id, name, value);

    assertOnlyError(kind + " '" + id + "', " + name, cause);
  }

  @Test
  void allMistakesAreCollected() {
    model
        .goal("qos.weight.cost", "1")
        .goal("qos.objective", "best")
        .candidate("a", "x responseTime=soon availability=2")
        .with("again", "qos.probability", "7");

    assertThat(model.read().errors()).hasSize(5);
  }

  @Test
  void aMisdefinedAttributeIsNotReportedAtItsUses() {
    model
        .goal("qos.attribute.carbon", "summ lower")
        .goal("qos.weight.carbon", "1")
        .candidate("a", "x carbon=1");

    assertOnlyError("process 'order', qos.attribute.carbon", "Did you mean 'sum'?");
  }

  @Test
  void anUnreadCountDoesNotAlsoMakeTheLoopUncounted() {
    model
        .goal("qos.constraint.c", "route cost <= 5")
        .candidate("a", "x cost=1")
        .with("again", "qos.loopCount", "three");

    assertOnlyError("flow 'again', qos.loopCount", "is no number");
  }

  @Test
  void sharesThatCannotSumToOneAreAnError() {
    model.candidate("a", "x maxShare=30%").candidate("b", "y maxShare=30%");

    assertOnlyError("task 'notify', qos.candidate.*", "60%");
  }

  @Test
  void goalsAndFlowNotesReachTheProblem() {
    ProcessModel process =
        model
            .goal("qos.attribute.carbon", "Sum LOWER")
            .goal("qos.weight.carbon", "2")
            .goal("qos.constraint.quick", "Route responseTime<=2 s")
            .goal("qos.objective", "paths")
            .goal("qos.arrivalRate", "120 / min")
            .with("again", "qos.loopCount", "3")
            .candidate("a", "x carbon=-1")
            .read();

    Goals goals = process.problem().goals();
    assertThat(goals.weights())
        .isEqualTo(Map.of(new Attribute("carbon", Aggregation.SUM, false), 2.0));
    assertThat(goals.constraints())
        .containsExactly(new Constraint("quick", Scope.ROUTE, Attribute.RESPONSE_TIME, true, 2000));
    assertThat(goals.objective()).isEqualTo(Goals.Objective.PATHS);
    assertThat(process.arrivalRate()).hasValue(2);
    assertThat(process.problem().composition().visits()).isEqualTo(Map.of("notify", 3.0));
  }

  @Test
  void withoutWeightsTheDeclaredAttributesWeighEqually() {
    model.candidate("a", "x cost=1 responseTime=5").candidate("b", "y cost=2");

    assertThat(model.read().problem().goals().weights())
        .isEqualTo(Map.of(Attribute.COST, 0.5, Attribute.RESPONSE_TIME, 0.5));
  }

  @Test
  void withNothingDeclaredTheMeasurableAttributesWeighEqually() {
    assertThat(model.candidate("a", "x").read().problem().goals().weights())
        .isEqualTo(Map.of(Attribute.AVAILABILITY, 0.5, Attribute.RESPONSE_TIME, 0.5));
  }

  @Test
  void aFileWithoutAnnotationsYieldsNothingEvenIfBroken() {
    String plain = model.with("notify", "QoS.level", "2").xml().replace("id=\"b\"", "id=\"a\"");

    for (String xml : List.of(plain, "<definitions", "<html/>")) {
      assertThat(OrderModel.read(xml, Catalog.EMPTY))
          .isEqualTo(new ModelFile("order.bpmn", List.of(), List.of()));
    }
  }

  @Test
  void aBrokenFileWithAnnotationsIsAnError() {
    String cut = model.candidate("a", "x").xml().replace("</process>", "");

    assertThat(OrderModel.read(cut, Catalog.EMPTY).errors())
        .singleElement()
        .asString()
        .contains("XML");
  }

  @Test
  void anAnnotationOutsideAnyProcessIsAnError() {
    assertThat(
            OrderModel.read(model.with("pool", "qos.weight.cost", "1").xml(), Catalog.EMPTY)
                .errors())
        .singleElement()
        .asString()
        .contains("participant 'pool'", "belongs on the process");
  }

  @Test
  void theGoalsOnAPoolAreThoseOfItsProcess() {
    model
        .candidate("a", "x cost=1 responseTime=5")
        .with("pool", "qos.weight.cost", "2")
        .with("pool", "qos.objective", "");
    UnaryOperator<String> linked =
        xml -> xml.replace("id=\"pool\"", "id='pool' processRef='order' c:modelerTemplate='t'");

    ModelFile file = OrderModel.read(linked.apply(model.xml()), Catalog.EMPTY);
    ModelFile twice =
        OrderModel.read(linked.apply(model.goal("qos.weight.cost", "1").xml()), Catalog.EMPTY);

    assertThat(file.errors()).isEmpty();
    assertThat(file.processes().get(0).goals().weights()).isEqualTo(Map.of(Attribute.COST, 2.0));
    assertThat(twice.processes().get(0).errors())
        .singleElement()
        .asString()
        .contains("participant 'pool'", "twice");
  }

  @Test
  void aDuplicateIdIsAnError() {
    String xml = model.candidate("a", "x").xml().replace("id=\"b\"", "id=\"a\"");

    assertThat(OrderModel.read(xml, Catalog.EMPTY).processes().get(0).errors())
        .singleElement()
        .asString()
        .contains("'a'", "twice");
  }

  @ParameterizedTest
  @CsvSource({"http://activiti.org/bpmn, 1", "https://other.example, 0"})
  void propertiesAreReadByNamespace(String namespace, int processes) {
    String xml =
        model.candidate("a", "x").xml().replace("http://camunda.org/schema/1.0/bpmn", namespace);

    assertThat(OrderModel.read(xml, Catalog.EMPTY).processes()).hasSize(processes);
  }

  @Test
  void anUpdateIsHeldToTheRulesOfTheModel() {
    ProcessModel process = model.candidate("a", "x").read();

    assertThat(process.checked(Map.of("cost", 2.0)).get("cost")).isEqualTo(2);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                process.checked(
                    Map.of("cots", 1.0, "availability", 2.0, "responseTime", Double.NaN)))
        .withMessageContainingAll("Did you mean 'cost'?", "from 0 to 1", "finite");
  }

  @Test
  void aFindingStaysOnOneBoundedLine() {
    Finding finding = new Finding("a\nb", "c\u001b[2J", "d\u2028", "x".repeat(100_000));

    assertThat(finding.toString())
        .startsWith("a\\nb, c\\u001b[2J, d\\u2028: x")
        .hasSizeLessThan(3000);
  }
}
