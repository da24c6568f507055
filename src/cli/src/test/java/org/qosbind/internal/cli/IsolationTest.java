package org.qosbind.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.cli.Run.NOTIFY;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.study.PlanOutcome;
import org.qosbind.internal.study.Study;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Whatever goes wrong with one file, the others keep their results and the exit code is 2. */
class IsolationTest {
  private static final String FAULTY = Run.FILES + "typed/less-than.bpmn";

  @TempDir Path folder;

  /** Plans as usual, but passes the study of one file through a fault. */
  @Command
  private static final class Faulty extends ReportCommand {
    private final UnaryOperator<Study> fault;

    Faulty(UnaryOperator<Study> fault) {
      this.fault = fault;
    }

    @Override
    Study study(ProcessModel process, Approach approach) {
      Study study = Study.of(PlanOutcome.plan(process, approach));
      return process.file().equals(FAULTY) ? fault.apply(study) : study;
    }
  }

  private static Run run(UnaryOperator<Study> fault, String option) {
    StringWriter out = new StringWriter();
    int code =
        new CommandLine(new Faulty(fault))
            .setOut(new PrintWriter(out))
            .execute(option, NOTIFY, FAULTY, NOTIFY);
    return new Run(code, out.toString(), "");
  }

  private static void assertOnlyTheSecondFailed(Run run, String cause) throws IOException {
    assertThat(run.entries().findValuesAsText("status"))
        .containsExactly("solved", "invalid", "solved");
    assertThat(run.entries().at("/1/errors/0").asText()).contains(cause);
    assertThat(run.code()).isEqualTo(2);
  }

  static Stream<Error> errors() {
    return Stream.of(new OutOfMemoryError(), new StackOverflowError(), new AssertionError());
  }

  @ParameterizedTest
  @MethodSource("errors")
  void inPlanning(Error error) throws IOException {
    UnaryOperator<Study> fault =
        study -> {
          throw error;
        };

    assertOnlyTheSecondFailed(run(fault, "--json"), "cannot be planned");
  }

  /** A study whose warnings overflow the stack when they are shown. */
  private static Study unreportable(Study study) {
    List<Finding> warnings =
        new AbstractList<>() {
          @Override
          public Finding get(int index) {
            throw new StackOverflowError();
          }

          @Override
          public int size() {
            return 1;
          }
        };
    PlanOutcome sound = study.outcome();
    return Study.of(
        new PlanOutcome(
            sound.file(),
            sound.id(),
            sound.status(),
            sound.solution(),
            false,
            List.of(),
            warnings));
  }

  @Test
  void inReportingAsJson() throws IOException {
    assertOnlyTheSecondFailed(run(IsolationTest::unreportable, "--json"), "cannot be reported");
  }

  @Test
  void inReportingAsTextAndHtml() throws IOException {
    Path page = folder.resolve("report.html");

    Run run = run(IsolationTest::unreportable, "--html=" + page);

    assertThat(run.code()).isEqualTo(2);
    assertThat(List.of(run.out(), Files.readString(page)))
        .allSatisfy(
            report ->
                assertThat(report).containsSubsequence("solved", "cannot be reported", "solved"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void inReadingAFileThatExhaustsTheMemory(boolean catalog) throws Exception {
    Path large = Files.writeString(folder.resolve("large"), " ".repeat(20_000_000));
    Path out = folder.resolve("out.json");
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "plan",
                "--json",
                (catalog ? "--catalog=" : "") + large,
                NOTIFY)
            .redirectOutput(out.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();

    Run run = new Run(java.waitFor(), Files.readString(out), "");

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.entries().findValuesAsText("status")).containsExactly("invalid", "solved");
    assertThat(run.entries().at("/0/errors/0").asText()).contains("not enough memory");
  }
}
