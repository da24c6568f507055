package org.qosbind.benchmarks.solvers;

import static org.qosbind.benchmarks.solvers.Workload.nested;
import static org.qosbind.benchmarks.solvers.Workload.sequence;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.benchmarks.Table;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.report.LinearProgram;

/** The rows about planning. Those that are run add themselves to the tables. Not thread-safe. */
public final class SolverRows {
  private static final double BUDGET_MILLIS = 200;
  private static final int CHANGES = 9;

  private record Case(Workload workload, Variant variant) {}

  private final Table ratios =
      new Table(
          "Planning, by " + (Stopwatch.CPU ? "CPU time" : "the wall clock"),
          "Work",
          "Against",
          "Must reach",
          "Goal",
          "Median",
          "Worst");
  private final Map<Case, ColdPlan> plans = new HashMap<>();
  private final Race race;
  private boolean warm;
  private boolean used;
  private boolean raced;

  /** With a patience above 0, every peer gets at least that many seconds for every problem. */
  public SolverRows(int patienceSeconds) {
    race = new Race(Peer.all(), 1000.0 * patienceSeconds);
  }

  /** The rows by name, in the order in which to run them. */
  public Map<String, Runnable> rows() {
    Map<String, Runnable> rows = new LinkedHashMap<>();
    rows.put("5x40", () -> peers(sequence(5, 40), "1×", 2));
    rows.put("40x80", () -> peers(sequence(40, 80), "5×", 10));
    rows.put("400x80", () -> peers(sequence(400, 80), "15×", 30));
    rows.put("400x800", () -> peers(sequence(400, 800), "50×", 100));
    rows.put("nested40x80", () -> peers(nested(40, 80), "2×", 10));
    rows.put("nested400x80", () -> peers(nested(400, 80), "2×", 10));
    rows.put("throughput", () -> peers(sequence(400, 80).withThroughput(), "-", 10));
    rows.put("replan", () -> List.of(sequence(400, 80), nested(400, 80)).forEach(this::replan));
    rows.put("scaling", this::scaling);
    rows.put("heap", this::heap);
    return rows;
  }

  /** The tables that have rows. */
  public List<Table> tables() {
    return raced ? List.of(ratios, race.times()) : used ? List.of(ratios) : List.of();
  }

  private void peers(Workload workload, String must, int goal) {
    Ratios speedUps = new Ratios();
    for (Variant variant : Variant.values()) {
      Problem problem = variant.problem(workload);
      ColdPlan ours = time(problem);
      plans.put(new Case(workload, variant), ours);
      Solve fastest = race.fastest(workload, variant, LinearProgram.of(problem), ours, goal);
      speedUps.add(fastest.millis() / ours.millis(), fastest.finished());
    }
    raced = true;
    String aim = must.equals("-") ? must : goal + "×";
    row(workload, "the fastest peer", must, aim, speedUps.median(), speedUps.least());
  }

  private void replan(Workload workload) {
    warmUp();
    for (boolean inUse : List.of(true, false)) {
      Ratios speedUps = new Ratios();
      for (Variant variant : Variant.values()) {
        speedUps.add(Replanning.speedUp(variant.problem(workload), inUse, CHANGES), true);
      }
      String work =
          "Re-plan " + workload + (inUse ? ", a used" : ", an unused") + " candidate changes";
      row(work, "our cold plan", "3×", "10×", speedUps.median(), speedUps.least());
    }
  }

  private void scaling() {
    scale("Ten times the tasks", sequence(40, 80), sequence(400, 80));
    scale("Ten times the tasks", nested(40, 80), nested(400, 80));
    scale("Ten times the candidates", sequence(400, 80), sequence(400, 800));
  }

  private void scale(String what, Workload small, Workload large) {
    Ratios time = new Ratios();
    Ratios memory = new Ratios();
    for (Variant variant : Variant.values()) {
      ColdPlan before = plan(small, variant);
      ColdPlan after = plan(large, variant);
      time.add(after.millis() / before.millis(), true);
      memory.add(after.megabytes() / before.megabytes(), true);
    }
    String work = what + ", to " + large;
    row(work, "our own time", "at most 15×", "10×", time.median(), time.most());
    row(work, "our own allocation", "at most 15×", "10×", memory.median(), memory.most());
  }

  private void heap() {
    String result = SmallHeap.suffices(256, 400, 800) ? "plans" : "out of memory";
    row(sequence(400, 800), "a heap of 256 MB", "plans", "-", "-", result);
  }

  private void row(Object... cells) {
    used = true;
    ratios.row(cells);
  }

  private ColdPlan plan(Workload workload, Variant variant) {
    return plans.computeIfAbsent(
        new Case(workload, variant), key -> time(variant.problem(workload)));
  }

  private ColdPlan time(Problem problem) {
    warmUp();
    return ColdPlan.of(problem, BUDGET_MILLIS);
  }

  /** Runs every kind of work at a size that no row has, until the compiler has seen it all. */
  private void warmUp() {
    if (warm) {
      return;
    }
    warm = true;
    for (Workload workload :
        List.of(
            nested(20, 30), sequence(6, 30).withThroughput(), sequence(30, 50), sequence(6, 30))) {
      for (Variant variant : Variant.values()) {
        Problem problem = variant.problem(workload);
        ColdPlan.of(problem, BUDGET_MILLIS);
        Replanning.speedUp(problem, false, CHANGES);
        LinearProgram program = LinearProgram.of(problem);
        Peer.all().forEach(peer -> peer.solve(program, 1000));
      }
    }
  }
}
