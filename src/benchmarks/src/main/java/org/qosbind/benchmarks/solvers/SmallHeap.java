package org.qosbind.benchmarks.solvers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.qosbind.internal.planning.Planner;

/** Builds and plans every variant of a sequence in a JVM of its own, with a bounded heap. */
final class SmallHeap {
  /** The exit code of {@code ExitOnOutOfMemoryError}. */
  private static final int OUT_OF_MEMORY = 3;

  private SmallHeap() {}

  /** Takes the numbers of tasks and candidates. */
  public static void main(String[] args) {
    Workload workload = Workload.sequence(Integer.parseInt(args[0]), Integer.parseInt(args[1]));
    for (Variant variant : Variant.values()) {
      Variant.solved(Planner.plan(variant.problem(workload)));
    }
  }

  static boolean suffices(int megabytes, int tasks, int candidates) {
    ProcessBuilder child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + megabytes + "m",
                "-XX:+UseSerialGC",
                "-XX:+ExitOnOutOfMemoryError",
                "-classpath",
                System.getProperty("java.class.path"),
                SmallHeap.class.getName(),
                String.valueOf(tasks),
                String.valueOf(candidates))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    try {
      int code = child.start().onExit().join().exitValue();
      if (code != 0 && code != OUT_OF_MEMORY) {
        throw new IllegalStateException("The JVM with the small heap ended with code " + code);
      }
      return code == 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
