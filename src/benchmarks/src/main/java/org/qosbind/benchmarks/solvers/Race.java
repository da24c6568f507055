package org.qosbind.benchmarks.solvers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.qosbind.benchmarks.Sample;
import org.qosbind.benchmarks.Table;
import org.qosbind.internal.report.LinearProgram;

/** Gives problems to all peers, from small to large, and checks their optima against ours. */
final class Race {
  /** A peer that takes this many times as long as the fastest is out of the larger problems. */
  private static final int FAR = 5;

  private static final double LEAST_LIMIT_MILLIS = 500;
  private static final double REPEAT_MILLIS = 150;

  private record Dropout(Peer peer, Workload workload, Variant variant) {}

  private final List<Peer> peers;
  private final double patienceMillis;
  private final List<Dropout> dropouts = new ArrayList<>();
  private final Table times;

  /** With a patience above 0, no limit is shorter than that, and no peer is skipped. */
  Race(List<Peer> peers, double patienceMillis) {
    this.peers = peers;
    this.patienceMillis = patienceMillis;
    times =
        new Table(
            "Times in ms",
            Stream.concat(
                    Stream.of("Work", "Variant", "Binding", "Agree", "Planner"),
                    peers.stream().map(Peer::name))
                .toArray(String[]::new));
  }

  Table times() {
    return times;
  }

  /**
   * The fastest peer's solve. Each peer's time limit suffices to show a lead of {@code goal} times.
   */
  Solve fastest(
      Workload workload, Variant variant, LinearProgram program, ColdPlan ours, int goal) {
    Map<Peer, Solve> solves = new LinkedHashMap<>();
    double best = Double.POSITIVE_INFINITY;
    for (Peer peer : peers) {
      if (!isOut(peer, workload, variant)) {
        double needed = Math.min(1.05 * goal * ours.millis(), FAR * best);
        long limit = (long) Math.max(needed, Math.max(LEAST_LIMIT_MILLIS, patienceMillis));
        Solve solve = median(peer, program, limit);
        solve.check(ours.plan().utility(), peer.name() + " on " + workload + ", " + variant + ",");
        solves.put(peer, solve);
        best = solve.finished() ? Math.min(best, solve.millis()) : best;
      }
    }
    List<Object> cells = new ArrayList<>();
    long agree = solves.values().stream().filter(Solve::finished).count();
    cells.addAll(
        List.of(workload, variant, variant.binding(ours.plan()), agree, text(ours.millis())));
    for (Peer peer : peers) {
      Solve solve = solves.get(peer);
      cells.add(solve == null ? "skipped" : (solve.finished() ? "" : "> ") + text(solve.millis()));
      boolean slow = solve != null && solve.millis() >= Math.max(0.9 * FAR * best, REPEAT_MILLIS);
      if (slow && patienceMillis == 0) {
        dropouts.add(new Dropout(peer, workload, variant));
      }
    }
    times.row(cells.toArray());
    return solves.values().stream().min(Comparator.comparingDouble(Solve::millis)).orElseThrow();
  }

  private boolean isOut(Peer peer, Workload workload, Variant variant) {
    return dropouts.stream()
        .filter(out -> out.peer().equals(peer) && out.variant() == variant)
        .anyMatch(out -> workload.covers(out.workload()));
  }

  private static Solve median(Peer peer, LinearProgram program, long limit) {
    Sample times = new Sample();
    Stopwatch all = new Stopwatch();
    Solve first = peer.solve(program, limit);
    times.add(first.millis());
    while (first.finished() && all.millis() < REPEAT_MILLIS) {
      times.add(peer.solve(program, limit).millis());
    }
    return new Solve(times.median(), first.utility());
  }

  private static String text(double millis) {
    return Table.number(millis, millis < 10 ? 2 : millis < 100 ? 1 : 0);
  }
}
