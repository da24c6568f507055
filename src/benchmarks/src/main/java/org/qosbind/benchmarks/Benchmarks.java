package org.qosbind.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.qosbind.benchmarks.overhead.Overhead;
import org.qosbind.benchmarks.solvers.SolverRows;

/** Runs the benchmarks, prints their tables as Markdown, and writes them to a file. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Takes the file, and the rows' names with commas between them, or {@code all}. */
  public static void main(String[] args) throws IOException {
    SolverRows solvers = new SolverRows(Integer.getInteger("bench.patience", 0));
    Overhead overhead = new Overhead();
    Map<String, Runnable> rows = new LinkedHashMap<>(solvers.rows());
    rows.putAll(overhead.rows());

    String names = args.length == 2 ? args[1] : "";
    Collection<String> chosen = names.equals("all") ? rows.keySet() : List.of(names.split(",", -1));
    if (!rows.keySet().containsAll(chosen)) {
      System.err.println("No such rows: '" + names + "'. Give 'all', or some of " + rows.keySet());
      System.exit(2);
    }
    try {
      for (Map.Entry<String, Runnable> row : rows.entrySet()) {
        if (chosen.contains(row.getKey())) {
          long start = System.nanoTime();
          row.getValue().run();
          System.err.println(
              row.getKey() + ": " + Table.number((System.nanoTime() - start) / 1e9, 0) + " s");
        }
      }
    } finally {
      // A row that fails ends the run, but does not take the finished rows with it.
      List<Table> tables = new ArrayList<>(solvers.tables());
      tables.addAll(overhead.tables());
      String text = tables.stream().map(Table::toString).collect(Collectors.joining("\n"));
      Files.writeString(Path.of(args[0]), text);
      System.out.writeBytes(text.getBytes(StandardCharsets.UTF_8));
      System.out.flush();
    }
  }
}
