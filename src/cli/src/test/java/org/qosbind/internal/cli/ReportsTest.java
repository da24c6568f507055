package org.qosbind.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.cli.Run.NOTIFY;
import static org.qosbind.internal.cli.Run.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.model.text.Endpoints;

class ReportsTest {
  @TempDir Path folder;

  private String model(String candidate) throws IOException {
    String model =
        Files.readString(Path.of(NOTIFY))
            .replace("candidate.fast", "candidate." + candidate)
            .replace("constraint.quick", "constraint." + candidate)
            .replace("https://fast.example/sms", "https://user:secret@fast.example/sms?key=secret");
    return Files.writeString(folder.resolve("model.bpmn"), model).toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"plan", "analyze", "pareto"})
  void aPageHasChartsAndKeepsNamesAsTextAndCredentialsOut(String command) throws IOException {
    Path page = folder.resolve("report.html");

    Run run = run(command, "--html", page.toString(), model("&quot;>&lt;script>x&lt;/script>"));

    assertThat(run.code()).isZero();
    assertThat(run.out()).doesNotContain("secret");
    assertThat(Files.readString(page))
        .contains("<svg", "&quot;&gt;&lt;script&gt;x")
        .doesNotContain("<script", "secret", "src=", "href=", "url(", "NaN");
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)"})
  void aNameIsNoFormulaInCsv(String name) throws IOException {
    assertThat(run("pareto", "--csv", model(name)).out()).contains(",'" + name + ",");
  }

  @ParameterizedTest
  @CsvSource({
    "https://a.example/sms, https://a.example/sms",
    "https://u:p@ss@a.example/sms?key=1, https://***@a.example/sms?***",
    "https://u:p?ss@a.example, https://***",
    "jdbc:sqlserver://db;password=1, jdbc:sqlserver://db;***",
    "u:p@host, ***@host",
    "#{bean}, #{bean}"
  })
  void anEndpointIsShownWithoutCredentials(String endpoint, String shown) {
    assertThat(Endpoints.masked(endpoint)).isEqualTo(shown);
  }

  @Test
  void anErrorThatQuotesAnEndpointHidesItsPassword() {
    Run run =
        run("plan", NOTIFY, "--set", "notify.qos.candidate.x=cost=1 https://u:secret@a.example");

    assertThat(run.out()).contains("***@a.example").doesNotContain("secret");
  }

  @Test
  void aPageNeverReplacesAModel() throws IOException {
    String model = model("fast");

    assertThat(run("plan", "--html", model, NOTIFY).code()).isEqualTo(2);
    assertThat(Files.readString(Path.of(model))).startsWith("<?xml");
  }

  @Test
  void aPageThatCannotBeWrittenIsAnErrorAfterTheResult() {
    Run run = run("plan", "--html", folder.resolve("absent/report.html").toString(), NOTIFY);

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.out()).contains("solved");
    assertThat(run.err()).contains("report.html: cannot be written");
  }
}
