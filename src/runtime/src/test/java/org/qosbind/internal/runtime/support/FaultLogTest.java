package org.qosbind.internal.runtime.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.runtime.testkit.TestNode;

class FaultLogTest {
  private final AtomicLong now = new AtomicLong();
  private final FaultLog log = new FaultLog(TestNode.clock(now), "all goes on");

  private String logOf(RuntimeException fault) {
    PrintStream before = System.err;
    ByteArrayOutputStream logged = new ByteArrayOutputStream();
    System.setErr(new PrintStream(logged, true, StandardCharsets.UTF_8));
    try {
      assertThat(
              log.run(
                  "count",
                  () -> {
                    throw fault;
                  }))
          .isFalse();
    } finally {
      System.setErr(before);
    }
    return logged.toString(StandardCharsets.UTF_8);
  }

  @Test
  void eachKindOfFaultGetsOneStackTraceAndThenALineEachMinute() {
    assertThat(logOf(new IllegalStateException("one")))
        .contains("could not count", "one", "\tat " + getClass().getName());
    assertThat(logOf(new IllegalStateException("two"))).isEmpty();
    assertThat(logOf(new ArithmeticException("three"))).contains("three", "\tat ");

    now.addAndGet(60_000);

    assertThat(logOf(new IllegalStateException("four"))).contains("four").hasLineCount(1);
  }

  @Test
  void aMessageCannotForgeALineOfTheStackTrace() {
    String logged =
        logOf(new IllegalStateException("a\nforged", new RuntimeException("b\r\nforged")));

    assertThat(logged).contains("a forged", "Caused by: java.lang.RuntimeException: b  forged");
  }
}
