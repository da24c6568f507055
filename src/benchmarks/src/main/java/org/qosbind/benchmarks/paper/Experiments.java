package org.qosbind.benchmarks.paper;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.qosbind.benchmarks.Table;
import org.qosbind.benchmarks.Workflows;

/** Repeats the paper's section 5, prints the tables, and writes the plots to a folder. */
public final class Experiments {
  private Experiments() {}

  /** Takes the folder and the number of problems for each data point. */
  public static void main(String[] args) throws IOException {
    if (args.length != 2 || !args[1].matches("[1-9][0-9]{0,5}")) {
      System.err.println("Usage: Experiments FOLDER PROBLEMS (for each data point, from 1)");
      System.exit(2);
    }
    run(Path.of(args[0]), Integer.parseInt(args[1]), 40, System.out::println);
  }

  /** Leaves out workflows of more than {@code mostTasks}. */
  static void run(Path folder, int problems, int mostTasks, Consumer<Table> out)
      throws IOException {
    Files.createDirectories(folder);
    out.accept(ChosenServices.run(folder, Math.max(1, problems / 5), mostTasks));
    out.accept(UtilityGain.run(folder, problems));
    out.accept(OriginalProblem.run(folder, problems, mostTasks));
    // Last, so that the JVM is warm.
    out.accept(MethodComparison.run(Math.max(1, problems / 5), mostTasks));
  }

  /** Goes from 10% to 90% in steps of 10, and again. */
  static double tightness(int problem) {
    return (1 + problem % 9) / 10.0;
  }

  static String name(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  static String size(Workflows workflows) {
    return workflows.tasks() + " x " + workflows.candidates();
  }
}
