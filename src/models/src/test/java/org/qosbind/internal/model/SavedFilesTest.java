package org.qosbind.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.model.annotation.Quantities;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.catalog.CatalogFile;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;

/** Files as people type and save them give the clean file's result, or name the cause. */
class SavedFilesTest {
  private static final String ENDPOINT = "https://A.example/?a=1,2&b=%20";
  private static final Qos VALUES =
      Qos.of(Map.of("cost", 0.03, "responseTime", 120.0, "availability", 0.999));

  private static List<Candidate> candidates(ProcessModel process) {
    assertThat(process.errors()).isEmpty();
    return process.problem().tasks().get(0).candidates();
  }

  private static List<Candidate> catalog(byte[] content) {
    CatalogFile file = Catalog.read("catalog.csv", content);
    assertThat(file.errors()).isEmpty();
    return candidates(new OrderModel().with("notify", "qos.service", "sms").read(file.catalog()));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true, UTF-8, zürich€",
    "UTF-8, false, UTF-16, zürich€",
    "UTF-16LE, true, UTF-8, zürich€",
    "UTF-16BE, true, UTF-16, zürich€",
    "UTF-16LE, false, UTF-8, zürich€",
    "UTF-16BE, false, , zürich€",
    "UTF-32LE, true, , zürich€",
    "ISO-8859-1, false, ISO-8859-1, zürich",
    "windows-1252, false, ISO-8859-1, zürich€",
    "windows-1252, false, windows-1252, zürich€",
    "windows-1252, false, UTF-8, zürich€",
    "windows-1252, false, , zürich€"
  })
  void everyEncodingGivesTheSameText(String charset, boolean marked, String declared, String id) {
    String mark = marked ? "\uFEFF" : "";
    String head = declared == null ? "" : "<?xml version='1.0' encoding='" + declared + "'?>";
    String xml = mark + head + new OrderModel().candidate(id, "x").xml();
    String csv = mark + "service,candidate,endpoint\nsms," + id + ",x";
    Charset saved = Charset.forName(charset);

    ModelFile model = ModelReader.read("order.bpmn", xml.getBytes(saved), Catalog.EMPTY);

    assertThat(candidates(model.processes().get(0)))
        .isEqualTo(catalog(csv.getBytes(saved)))
        .containsExactly(new Candidate(id, "x", Qos.NONE));
  }

  @Test
  void anotherAlphabetIsNotTakenForWesternText() {
    String csv = "service,candidate,endpoint\nsms,быстрый,x";

    assertThat(Catalog.read("c.csv", csv.getBytes(Charset.forName("windows-1251"))).errors())
        .singleElement()
        .asString()
        .contains("line 2", "Save the file as UTF-8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sep=;\r\nService;Candidate;Endpoint;Cost;Response Time;Availability\r\nsms;A;@;0,03;120 ms;99,9 %",
        "sep=^\nservice^candidate^endpoint^cost^responseTime^availability\nsms^A^@^0.03^120^0.999",
        "Service; candidate; prices\n\nservice;candidate;endpoint;Cost (EUR);Response time (s);Availability %;;\n"
            + ";;;;;;;\nsms;A;@;0,03;0,12;99,9;;",
        "service\tcandidate\tendpoint\t\tcost\tresponse_time_ms\tAvailability [%]\rsms\tA\t@\t\t3e-2\t0.12s\t99.9%",
        ",service,candidate,endpoint,cost,responseTime,availability\n1,sms,A,\"@\",\"0,03\",120,\"99,900%\""
      })
  void aSpreadsheetsCatalogGivesTheCleanValues(String csv) {
    assertThat(catalog(csv.replace("@", ENDPOINT).getBytes(UTF_8)))
        .containsExactly(new Candidate("A", ENDPOINT, VALUES));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cost;throughput       | 1;1,200    | Write 1200 or 1.2000
          cost;throughput       | 0,5;1.200  | beside decimal commas
          cost;availability     | 1;99       | For a percentage, write
          cost;Availability (%) | 1;0.999    | the heading says percent
          cost;responseTime (y) | 1;2        | cannot have the unit
          cost;Cost (EUR)       | 1;2        | given twice
          """)
  void anAmbiguousCellNamesItsCause(String headings, String cells, String cause) {
    String csv = "service;candidate;endpoint;" + headings + "\nsms;a;x;" + cells;

    assertThat(Catalog.read("c.csv", csv.getBytes(UTF_8)).errors())
        .singleElement()
        .asString()
        .contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          0,125     | 0.125
          1234,567  | 1234.567
          1,25      | 1.25
          1.200     | 1.2
          1 200     | 1200
          1'200.5   | 1200.5
          1.200,5   | 1200.5
          1,200.5   | 1200.5
          1,200,000 | 1200000
          """)
  void marksAreReadWhereTheyHaveOneMeaning(String text, double value) {
    assertThat(Quantities.weight(text)).isEqualTo(value);
  }

  @Test
  void untidyAnnotationsGiveTheCleanProblem() {
    Problem clean =
        new OrderModel()
            .goal("qos.attribute.carbon", "sum lower")
            .goal("qos.weight.responseTime", "0.5")
            .goal("qos.constraint.Up", "mean availability >= 0.9")
            .goal("qos.constraint.green", "route carbon <= 7.5")
            .with("again", "qos.loopCount", "2")
            .with("check", "qos.fixed", "responseTime=1000")
            .candidate("A", ENDPOINT + " carbon=1 responseTime=120 availability=0.999 maxShare=1")
            .read()
            .problem();

    Problem untidy =
        new OrderModel()
            .goal("QOS.ATTRIBUTE.carbon", " SUM  Lower")
            .goal(" QoS.Weight.ResponseTime\u00a0", "0,5")
            .goal("qos. constraint . Up", "MEAN\u00a0Availability ≥ 90\u202f%")
            .goal("Qos.Constraint.green", "Route CARBON≤7,5")
            .with("again", "qos.loopcount", " 2 ")
            .with("check", "QoS.Fixed", "RESPONSETIME = 1 sec")
            .with(
                "notify",
                "QoS.Candidate.A",
                " "
                    + ENDPOINT
                    + "\u00a0Carbon =1  responsetime= 120 MS AVAILABILITY=99,9 % MaxShare=1")
            .read()
            .problem();

    assertThat(untidy.tasks()).isEqualTo(clean.tasks());
    assertThat(untidy.goals()).isEqualTo(clean.goals());
    assertThat(untidy.composition()).usingRecursiveComparison().isEqualTo(clean.composition());
  }

  @Test
  void aWeightInTwoLetterCasesIsGivenTwice() {
    OrderModel model = new OrderModel().goal("qos.weight.cost", "1").goal("qos.weight.Cost", "2");

    assertThat(model.candidate("a", "x cost=1").read().errors())
        .singleElement()
        .asString()
        .contains("twice");
  }
}
