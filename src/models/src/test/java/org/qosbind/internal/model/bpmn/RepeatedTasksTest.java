package org.qosbind.internal.model.bpmn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;

class RepeatedTasksTest {
  private static Retries retries(Drawing drawing, String id) {
    return drawing.model().problem().tasks().stream()
        .filter(task -> task.id().equals(id))
        .findFirst()
        .orElseThrow()
        .retries();
  }

  private static Drawing withCycle(String cycle) {
    return new Drawing("start job sync end")
        .extension("job", "<c:failedJobRetryTimeCycle>" + cycle + "</c:failedJobRetryTimeCycle>");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          start sync end                                        | sync      | 1
          start job end                                         | job       | 3
          start timer script sync end                           | sync      | 3
          start job user sync end                               | sync      | 1
          start job ext sync end                                | sync      | 1
          start job ext end                                     | ext       | 1
          start job connector end                               | connector | 1
          start xor1 job xor2 sync end, xor1 xor2               | sync      | 1
          start xor1 job xor2 sync end, xor1 timer xor2         | sync      | 3
          start and1 job and2 sync end, and1 and2               | sync      | 3
          start job xor1 sync xor2 end, xor2 user xor1          | sync      | 1
          start job xor1 sync xor2 end, xor2 timer xor1         | sync      | 3
          """)
  void aTaskIsRepeatedIfItAlwaysRunsInAJob(String chains, String task, int rounds) {
    assertThat(retries(new Drawing(chains.split(", ", -1)), task).rounds()).isEqualTo(rounds);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          R5/PT10S     | 5   | 10000
          PT10S, PT30S | 3   | 20000
          P1DT1S       | 2   | 86401000
          R/PT1M       | 100 | 60000
          R0/PT1M      | 1   | 0
          ${cycle}     | 3   | 0
          """)
  void theJobsCycleGivesRunsAndDelay(String cycle, int rounds, double delay) {
    Qos between = delay == 0 ? Qos.NONE : Qos.of(Map.of("responseTime", delay));
    assertThat(retries(withCycle(cycle), "sync")).isEqualTo(Retries.of(false, rounds, between));
  }

  @Test
  void theClockOfCallsStandsStillBetweenRuns() {
    Drawing drawing =
        withCycle("R2/PT1S").goal("qos.clock", "calls").property("job", "qos.failover", "true");
    assertThat(retries(drawing, "job")).isEqualTo(Retries.of(true, 2, Qos.NONE));
  }

  @Test
  void aCaughtErrorFailsNoJob() {
    Drawing drawing =
        new Drawing("start job end", "on end2")
            .attribute("on", "attachedToRef='job'")
            .content("on", "<errorEventDefinition/>");
    assertThat(retries(drawing, "job")).isEqualTo(Retries.NONE);
  }
}
