package org.qosbind.internal.model.catalog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.model.OrderModel;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Qos;

/** Catalogs whose headings, comments and format are their authors' own. */
class HeadingsTest {
  private final OrderModel model = model();

  private static OrderModel model() {
    return new OrderModel()
        .with("notify", "qos.service", "sms")
        .with("again", "qos.probability", "10%")
        .goal("qos.arrivalRate", "1/h");
  }

  private static CatalogFile read(String text) {
    return Catalog.read("c.csv", text.getBytes(UTF_8));
  }

  private static CatalogFile columns(String headings, String first, String second) {
    return read(
        "service;candidate;endpoint;%s\nsms;a;x;%s\nsms;b;y;%s".formatted(headings, first, second));
  }

  private static List<Candidate> candidates(ProcessModel process) {
    assertThat(process.errors()).isEmpty();
    return process.problem().tasks().get(0).candidates();
  }

  @ParameterizedTest
  @CsvSource({
    "Price, 2, cost, 2",
    "Unit price (€), 2, cost, 2",
    "Cost per call, 2, cost, 2",
    "Price GBP, £2, cost, 2",
    "Avg. latency (s), 2, responseTime, 2000",
    "Response time (avg), 2, responseTime, 2",
    "Uptime %, 99.9, availability, 0.999",
    "Maximum share, 60%, maxShare, 0.6",
    "minimum_share (%), 10, minShare, 0.1",
    "Rate limit (req/s), 60, capacity, 60/s",
    "Capacity (1/min), 60, capacity, 60/min",
    "Capacity per month, 500, capacity, 500/month"
  })
  void aHeadingIsReadAsTheNameItStandsFor(String heading, String cell, String name, String value) {
    ProcessModel written = model.read(columns(heading, cell, cell).catalog());
    ProcessModel plain = model.read(columns(name, value, value).catalog());

    assertThat(candidates(written)).isEqualTo(candidates(plain));
    assertThat(written.goals()).isEqualTo(plain.goals());
    assertThat(written.warnings()).isEmpty();
  }

  @Test
  void theRequiredColumnsHaveOtherNamesToo() {
    assertThat(candidates(model.read(read("Service name,Provider,URL\nsms,a,x").catalog())))
        .containsExactly(new Candidate("a", "x", Qos.NONE));
  }

  @Test
  void aPriceIsNoCostIfEitherNameIsTaken() {
    assertThat(candidates(model.read(columns("Price;cost", "1;2", "1;2").catalog())).get(0).qos())
        .isEqualTo(Qos.of(Map.of("cost", 2.0)));
    model.goal("qos.attribute.price", "sum lower");
    assertThat(candidates(model.read(columns("Price", "1", "1").catalog())).get(0).qos())
        .isEqualTo(Qos.of(Map.of("price", 1.0)));
  }

  @ParameterizedTest
  @CsvSource({"Price, 1, 2", "Price, 1, on request", "Quota, 5, 9", "Latency (p95), 5, 9"})
  void anInferredColumnLeavesTheDefaultWeightsAndNeverStopsAPlan(
      String heading, String a, String b) {
    ProcessModel process =
        model.read(columns("throughput;" + heading, "1;" + a, "2;" + b).catalog());

    assertThat(process.goals().weights()).containsOnlyKeys(Attribute.THROUGHPUT);
    assertThat(process.warnings()).isNotEmpty();
  }

  @Test
  void aMissingColumnIsOneError() {
    model.goal("qos.weight.cost", "1");

    assertThat(model.read(columns("Price;Fee", "1;2", "1;2").catalog()).errors())
        .singleElement()
        .asString()
        .contains("service 'sms' has no 'cost'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Response time (p95)", "Availability (SLA)", "Capacity [MB]"})
  void aHeadingWithAWrongUnitIsOneError(String heading) {
    CatalogFile file = columns(heading, "1", "1");

    assertThat(file.errors()).singleElement().asString().startsWith("c.csv, " + heading + ": ");
    assertThat(model.read(file.catalog()).errors()).hasSize(1);
  }

  @Test
  void cellsWithTheirOwnUnitsNeedNoneFromTheHeading() {
    assertThat(columns("Response time (p95)", "1s", "20ms").errors()).isEmpty();
  }

  @Test
  void aHeadingsCurrencyCounts() {
    Catalog catalog = columns("Cost (EUR)", "1", "2 €").catalog();

    assertThat(model.read(catalog).errors()).isEmpty();
    assertThat(model.goal("qos.constraint.c", "mean cost <= $5").read(catalog).errors())
        .singleElement()
        .asString()
        .contains("'USD' here", "Cost (EUR)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# retired in May",
        "  // retired",
        "# retired,,,",
        "\"# old, slow\",,,",
        "#sms,c,z,1",
        "# sms,c,z,free",
        "# too old,\"said\" Kim",
        "# a 5,\"",
        "# see service,candidate,endpoint",
        "# columns:,service,candidate,endpoint"
      })
  void aCommentIsSkippedWhereverItStands(String comment) {
    CatalogFile file =
        read(
            "@\nservice,candidate,endpoint,cost\n@\nsms,a,x,1\n@\nsms,b,\"y\",2\n@"
                .replace("@", comment));

    assertThat(file.errors()).isEmpty();
    assertThat(candidates(model.read(file.catalog())))
        .extracting(Candidate::id)
        .containsExactly("a", "b");
  }

  @Test
  void aWholeRowWithAHashStaysARow() {
    assertThat(read("service,candidate,endpoint\n#ops,a,x").catalog().size("#ops")).isEqualTo(1);
    assertThat(model.read(read("candidate,service,endpoint\n#old,sms,x").catalog()).warnings())
        .singleElement()
        .asString()
        .contains("line 2", "not as a comment");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "PK\3\4 xl/workbook.xml",
        "\320\317\21\340\241\261",
        "\37\213\10\0",
        "%PDF-1.7",
        "<?xml version='1.0'?><Workbook/>",
        "[{\"service\": \"sms\"}]"
      })
  void anotherFormatGetsAdviceThatWorks(String content) {
    assertThat(Catalog.read("c", content.getBytes(ISO_8859_1)).errors())
        .singleElement()
        .asString()
        .contains("Save As and the type 'CSV UTF-8'")
        .doesNotContain("or XML");
  }
}
