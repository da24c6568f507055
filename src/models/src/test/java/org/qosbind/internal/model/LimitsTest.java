package org.qosbind.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.catalog.CatalogFile;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.InputFiles;
import org.qosbind.internal.model.text.InputLimits;

class LimitsTest {
  private static CatalogFile catalog(int rows, IntFunction<String> row) {
    String csv = "service,candidate,endpoint,cost\n" + repeated(rows, i -> row.apply(i) + "\n");
    return Catalog.read("catalog.csv", csv.getBytes(UTF_8));
  }

  private static String repeated(int times, IntFunction<String> part) {
    return IntStream.range(0, times).mapToObj(part).collect(Collectors.joining());
  }

  @Test
  void aFileIsReadUpToTheLimitAndNoFurther(@TempDir Path folder) throws IOException {
    Path path = folder.resolve("large");
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.setLength(InputLimits.FILE_BYTES);
      assertThat(InputFiles.read(path).length).isEqualTo(InputLimits.FILE_BYTES);
      file.setLength(InputLimits.FILE_BYTES + 1L);
    }
    assertThatIOException().isThrownBy(() -> InputFiles.read(path)).withMessageContaining("50 MB");
  }

  @Test
  void bytesFromElsewhereHaveTheSameLimit() {
    byte[] large = new byte[InputLimits.FILE_BYTES + 1];

    assertThatIOException().isThrownBy(() -> InputFiles.read(new ByteArrayInputStream(large)));
    assertThat(Catalog.read("c.csv", large).errors()).asString().contains("50 MB");
    assertThat(OrderModel.readAsModel("m.bpmn", large).errors()).asString().contains("50 MB");
  }

  @Test
  void aServiceCountsForEachTaskThatNamesIt() {
    Catalog catalog = catalog(100_001, i -> "sms," + i + ",x,").catalog();
    String task =
        "<serviceTask id='t%s'><extensionElements><c:property name='qos.service' value='sms'/>"
            + "</extensionElements></serviceTask>";
    String xml =
        new OrderModel().xml().replace("</process>", repeated(500, task::formatted) + "</process>");

    assertThat(OrderModel.read(xml, catalog).errors())
        .singleElement()
        .asString()
        .contains("limit of 1000000");
  }

  @Test
  void tooManyRowsAreRefusedBeforeAnyIsChecked() {
    // Every row is faulty, so a reader that checks them stops at the limit of errors.
    assertThat(catalog(InputLimits.CANDIDATES + 1, i -> "s,a,x,free").errors())
        .singleElement()
        .asString()
        .contains("limit of 1000000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"# note", ",,,", "\"s\n\",\"a\"\"\nb\",x,1"})
  void commentsEmptyRowsAndLineBreaksInCellsDoNotCountAsRows(String extra) {
    int rows = InputLimits.CANDIDATES + (extra.startsWith("\"") ? 0 : 1);

    assertThat(catalog(rows, i -> i == 0 ? extra : "s,a,x,free").errors())
        .last()
        .asString()
        .contains("not listed");
  }

  @Test
  void tooManyCandidatesAreRefusedBeforeAnyProcessIsRead() {
    Catalog catalog = catalog(1000, i -> "sms," + i + ",x,1").catalog();
    String task =
        "<serviceTask id='t%s'><extensionElements><c:property name='qos.service' value='sms'/>"
            + "</extensionElements></serviceTask>";
    String second = "<process id='second'>" + repeated(1000, task::formatted) + "</process>";
    String xml =
        new OrderModel()
            .candidate("a", "x")
            .xml()
            .replace("</definitions>", second + "</definitions>");

    ModelFile file = OrderModel.read(xml, catalog);

    assertThat(file.errors()).singleElement().asString().contains("limit of 1000000");
    assertThat(file.processes()).isEmpty();
  }

  @Test
  void tooManyInlineCandidatesAreRefusedBeforeTheXmlIsParsed() {
    String unclosed = "<property name='qos.candidate.a'".repeat(InputLimits.CANDIDATES + 1);

    assertThat(OrderModel.read(unclosed, Catalog.EMPTY).errors())
        .singleElement()
        .asString()
        .contains("limit of 1000000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "-", "€", "\"?\""})
  void tooManyColumnsAreRefusedBeforeAnyCellIsBuilt(String cell) {
    String gap = ",".repeat(InputLimits.COLUMNS - 3);
    // A reader that builds the cells stops at the open quote.
    String wide = gap + "," + cell + ",\"";

    assertThat(errors("service,candidate,endpoint" + gap + cell + ",\u00a0,\"\"")).isEmpty();
    assertThat(errors("service,candidate,endpoint" + wide))
        .containsExactly("c.csv: " + InputLimits.TOO_MANY_COLUMNS);
    assertThat(errors("Prices\nservice,candidate,endpoint\nsms,a,x" + wide))
        .containsExactly("c.csv: on line 3, " + InputLimits.TOO_MANY_COLUMNS);
  }

  @Test
  void aHeaderTooFarDownNamesTheLimit() {
    String table = "service,candidate,endpoint\nsms,a,x";

    assertThat(errors("title\n".repeat(999) + table)).isEmpty();
    assertThat(errors("title\n".repeat(1000) + table)).asString().contains("At most 999 lines");
  }

  private static List<String> errors(String csv) {
    return Catalog.read("c.csv", csv.getBytes(UTF_8)).errors().stream()
        .map(Finding::toString)
        .toList();
  }

  @Test
  void theListOfErrorsEnds() {
    CatalogFile file = catalog(5000, i -> "sms," + i + ",x,free");

    assertThat(file.errors())
        .hasSize(InputLimits.ERRORS + 1)
        .last()
        .asString()
        .contains("not listed");
  }

  @Test
  void tooManyGoalsAreRefused() {
    OrderModel model = new OrderModel().candidate("a", "x cost=1").goal("qos.weight.cost", "1");
    IntStream.rangeClosed(0, InputLimits.ATTRIBUTES)
        .forEach(i -> model.goal("qos.attribute.a" + i, "sum lower"));
    IntStream.rangeClosed(0, InputLimits.CONSTRAINTS)
        .forEach(i -> model.goal("qos.constraint.c" + i, "mean cost <= 2"));

    assertThat(model.read().errors())
        .extracting(Finding::property)
        .containsExactly("qos.attribute.*", "qos.constraint.*");
  }
}
