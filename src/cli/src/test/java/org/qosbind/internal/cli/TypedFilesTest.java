package org.qosbind.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as a new user writes them give the right plan, or a message that names the cause. */
class TypedFilesTest {
  private static final String TYPED = Run.FILES + "typed/";

  private static Run plan(String file, String... options) {
    Stream<String> files =
        file.endsWith(".csv")
            ? Stream.of("plan", TYPED + "sms.bpmn", "--catalog", TYPED + file)
            : Stream.of("plan", TYPED + file);
    return Run.run(Stream.concat(files, Stream.of(options)).toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource({
    "maximum-share.csv, /tasks/t/policy/a0, 0.6",
    "currency.csv, /expected/cost, 0.02",
    "comment.csv, /expected/cost, 1",
    "heading-price.csv, /expected/cost, 2.5",
    "iso-duration.bpmn, /expected/responseTime, 150",
    "less-than.bpmn, /expected/responseTime, 100",
    "p95.bpmn, /tasks/t/policy/fast, 0.95"
  })
  void aFileIsRead(String file, String pointer, double value) throws IOException {
    Run run = plan(file, "--json");

    assertThat(run.code()).as(run.out()).isZero();
    assertThat(run.number(pointer)).isCloseTo(value, within(1e-4));
    assertThat(run.entries().at("/0/warnings")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          thousands.csv         | line 2, responseTime: '1.200' is read as 1.2. If the point marks thousands, write 1200.
          budget-thousands.bpmn | qos.constraint.q: '1.000' is read as 1. If the point marks thousands, write 1000.
          comma-endpoint.bpmn   | qos.candidate.a: the endpoint ends in a comma
          qos-underscore.bpmn   | Did you mean 'qos.constraint.q'?
          """)
  void aDoubtIsAWarningInTextAndJson(String file, String warning) throws IOException {
    Run run = plan(file, "--json");

    assertThat(run.code()).isZero();
    assertThat(run.entries().at("/0/warnings").toString()).contains(warning);
    assertThat(plan(file).out()).contains(warning);
  }

  @ParameterizedTest
  @CsvSource({
    "cibseven.bpmn, http://cibseven.org/schema/1.0/bpmn",
    "camunda8.bpmn, http://camunda.org/schema/zeebe/1.0",
    "heading-p95.csv, 'heading-p95.csv, Response time (p95): '"
  })
  void aMistakeIsOneErrorThatNamesItsCause(String file, String cause) throws IOException {
    Run run = plan(file, "--json");

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.entries().at("/0/errors")).singleElement().asString().contains(cause);
  }

  @Test
  void aFileWithNothingToPlanStillShowsItsWarnings(@TempDir Path folder) throws IOException {
    String xml = Files.readString(Path.of(TYPED, "sms.bpmn")).replace("qos.", "qos_");

    Run run =
        Run.run("plan", "--json", Files.writeString(folder.resolve("m.bpmn"), xml).toString());

    assertThat(run.code()).isZero();
    assertThat(run.err()).contains("'qos.service'?");
    assertThat(new ObjectMapper().readTree(run.out()).get("warnings").toString())
        .contains("'qos.service'?");
  }
}
