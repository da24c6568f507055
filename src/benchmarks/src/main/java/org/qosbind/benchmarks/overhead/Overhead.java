package org.qosbind.benchmarks.overhead;

import static org.qosbind.benchmarks.Table.number;
import static org.qosbind.benchmarks.Table.percent;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.benchmarks.Table;

/** Measures what the plugin costs an engine. */
public final class Overhead {
  /** How much to measure. {@code unit} scales every duration. */
  record Effort(Duration unit, int forks, int definitions) {
    static final Effort FULL = new Effort(Duration.ofSeconds(1), 1, 1000);
  }

  private final Table table =
      new Table("Cost to the engine", "Work", "Ours", "Against", "Result", "Must reach", "Goal");
  private final Effort effort;
  private boolean measured;

  public Overhead() {
    this(Effort.FULL);
  }

  Overhead(Effort effort) {
    this.effort = effort;
  }

  /** What measures each row, by its name. */
  public Map<String, Runnable> rows() {
    Map<String, Runnable> rows = new LinkedHashMap<>();
    rows.put("pick", () -> List.of(1, 2).forEach(this::pick));
    rows.put("instances", this::instances);
    rows.put("idle", this::idle);
    return rows;
  }

  /** The table, unless it is empty. */
  public List<Table> tables() {
    return measured ? List.of(table) : List.of();
  }

  private void row(Object... cells) {
    table.row(cells);
    measured = true;
  }

  private void pick(int threads) {
    Duration iteration = effort.unit.dividedBy(5);
    Picks.Cost ours = Picks.measure("selector", threads, iteration, effort.forks);
    Picks.Cost plain = Picks.measure("roundRobin", threads, iteration, effort.forks);
    row(
        "One pick among 5, " + (threads == 1 ? "1 thread" : threads + " threads"),
        "%s ns, %s bytes".formatted(number(ours.nanos(), 0), number(ours.bytes(), 2)),
        "round robin, " + number(plain.nanos(), 0) + " ns",
        number(ours.nanos() / plain.nanos(), 1) + "× its time",
        "at most 5×, no allocation",
        "2×");
  }

  private void instances() {
    Throughput rates =
        Throughput.measure(effort.unit.multipliedBy(20), effort.unit.multipliedBy(7));
    row(
        "Instances a second, " + Engine.TASKS + " empty tasks",
        "%s, and %s of a core in the background"
            .formatted(number(rates.bound().median(), 0), percent(rates.background(), 1)),
        "fixed endpoints, " + number(rates.fixed().median(), 0),
        "%s (quartiles %s to %s)"
            .formatted(
                percent(rates.net(rates.ratios().median()), 1),
                percent(rates.net(rates.ratios().quantile(0.25)), 1),
                percent(rates.net(rates.ratios().quantile(0.75)), 1)),
        "95%",
        "99%");
  }

  private void idle() {
    try (Engine engine = new Engine(true)) {
      engine.deploy(effort.definitions).forEach(definition -> engine.run(definition, 1));
      // The last policies and calls are stored, and drop out of the poll for recent writes.
      pause(5);
      long before = engine.backgroundNanos();
      long start = System.nanoTime();
      pause(4);
      double load = (double) (engine.backgroundNanos() - before) / (System.nanoTime() - start);
      String work = "Idle with " + effort.definitions + " definitions";
      row(work, percent(load, 1) + " of a core in the background", "-", "-", "-", "-");
    }
  }

  private void pause(int units) {
    try {
      Thread.sleep(effort.unit.multipliedBy(units).toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The benchmark was interrupted.", e);
    }
  }
}
