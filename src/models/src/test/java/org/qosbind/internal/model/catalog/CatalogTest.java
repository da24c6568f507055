package org.qosbind.internal.model.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.model.OrderModel;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;

class CatalogTest {
  private static final String HEADER = "service,candidate,endpoint,cost\n";

  private final OrderModel model = new OrderModel().with("notify", "qos.service", "sms");

  private static CatalogFile read(String text) {
    return Catalog.read("catalog.csv", text.getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, ','", "UTF-8, ;", "UTF-16LE, '\t'", "UTF-16BE, |"})
  void aCatalogReadsTheSameHoweverItWasSaved(String charset, String separator) {
    String text =
        "\uFEFFPrices\r\n\r\nService, CANDIDATE ,endpoint,Response Time,cost,\r\n,,,,,\r\n sms ,zürich,\"x?a=1@2\",120 ms,,\r\n"
            .replace(",", separator)
            .replace('@', ',');

    CatalogFile file = Catalog.read("catalog.csv", text.getBytes(Charset.forName(charset)));

    ProcessModel process = model.read(file.catalog());
    assertThat(file.errors()).isEmpty();
    assertThat(process.service("notify")).contains("sms");
    assertThat(process.problem().tasks().get(0).candidates())
        .containsExactly(new Candidate("zürich", "x?a=1,2", Qos.of(Map.of("responseTime", 120.0))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sms,b,y,NaN | line 3, cost: cost 'NaN' is no number
          sms,a,y,1   | first on line 2
          SMS,b,y,1   | Use one spelling
          sms.,b,y,1  | Use one spelling
          ｓｍｓ,b,y,1   | Use one spelling
          sms,b,,1    | line 3, endpoint: this cell is empty
          ,b,y,1      | line 3, service: this cell is empty
          sms,b,y z,1 | holds a space
          sms,b,y,0,5 | line 3: the cells do not match
          sms,b,1     | line 3: the cells do not match
          sms,b,"y,1  | line 3 does not end with its closing quote
          """)
  void aFaultyRowIsReportedAndItsServiceIsNotPlannedWithoutIt(String row, String error) {
    CatalogFile file = read(HEADER + "sms,a,x,1\n" + row + "\n");

    assertThat(file.errors()).singleElement().asString().contains(error);
    assertThat(model.read(file.catalog()).errors())
        .singleElement()
        .asString()
        .contains("until catalog.csv is corrected");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          service,candidate,endpoint,responsTime      | Did you mean 'responseTime'?
          service,candidate,endpoint,responsTime (s)  | Did you mean 'responseTime'?
          service,canditate,endpoint                  | Did you mean 'candidate'?
          service,candidate,cost                      | column 'endpoint' is missing
          service,candidate,endpoint,cost,Cost        | given twice
          sms,a,x                                     | there is no header
          """)
  void aFaultyHeaderIsReportedOnce(String header, String error) {
    assertThat(read(header).errors()).singleElement().asString().contains(error);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "service,candidate,endpoint\nsms,a,x\nmail,a,x\nsms,b,y",
        "Prices\r\n;URL;Provider;Service name\r\n1;x;a; sms\r\n;;;\r\n2;y;b;\"sms\" \r\n",
        "candidate,\"service\",endpoint\n\"a,\n\"\"b\",sms\u00a0,x\n# c,sms\nd,sms,y\n"
      })
  void anOutlineCountsWhatReadingFinds(String text) {
    Catalog outline = Catalog.outline("c", text.getBytes(StandardCharsets.UTF_8)).catalog();

    assertThat(outline.size("sms")).isEqualTo(read(text).catalog().size("sms")).isEqualTo(2);
  }

  @Test
  void anOutlineCountsNoOtherColumn() {
    String text = "\"a,b\",service,candidate,endpoint\n1,mail,sms,x";

    assertThat(Catalog.outline("c", text.getBytes(StandardCharsets.UTF_8)).catalog().size("sms"))
        .isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<b>sms</b>",
        "sms<br>new",
        "sms<sup>1</sup>",
        "sms&nbsp;",
        "[sms](x)",
        "sms\0",
        "s\7ms",
        "\33[1msms",
        "sms\177",
        "sms_x000D_",
        "**sms**",
        "`sms`",
        "_sms_",
        "“sms”",
        "sms\u200d",
        "\u202asms\u202c"
      })
  void markupOrAControlCharacterTakesNoRowFromItsService(String cell) {
    for (String rows : List.of("sms,a,x,1\n" + cell + ",b,y,1", cell + ",b,y,1\nsms,a,x,1")) {
      CatalogFile file = read(HEADER + rows);

      assertThat(file.errors())
          .singleElement()
          .asString()
          .contains(rows.startsWith(cell) ? "line 2" : "line 3", ", service: ");
      assertThat(model.read(file.catalog()).errors())
          .singleElement()
          .asString()
          .contains("until catalog.csv is corrected");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Store<Order>", "R&D", "sms (EU)", "sms_2", "sms > 1 kB", "# <b>sms</b>"})
  void otherSignsMakeAServiceOfTheirOwn(String cell) {
    CatalogFile file = read(HEADER + "sms,a,x,1\n" + cell + ",b,y,1");

    assertThat(file.errors()).isEmpty();
    assertThat(model.read(file.catalog()).errors()).isEmpty();
  }

  @Test
  void aColumnCountsOnlyWhereTheProcessDefinesIt() {
    Catalog catalog = read("service,candidate,endpoint,carbon\nsms,a,x,3\nsms,b,y,4").catalog();

    assertThat(model.read(catalog).warnings())
        .filteredOn(w -> w.property().equals("carbon"))
        .hasSize(1);
    Problem problem = model.goal("qos.attribute.carbon", "sum lower").read(catalog).problem();
    assertThat(problem.tasks().get(0).candidates().get(1).qos().get("carbon")).isEqualTo(4);
  }

  @Test
  void anUnknownServiceGetsASuggestion() {
    assertThat(model.read(read(HEADER + "SMS,a,x,1").catalog()).errors())
        .singleElement()
        .asString()
        .contains("Did you mean 'SMS'?");
    assertThat(model.read().errors()).singleElement().asString().contains("no catalog is given");
  }
}
