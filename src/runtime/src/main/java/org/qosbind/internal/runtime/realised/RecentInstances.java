package org.qosbind.internal.runtime.realised;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qosbind.internal.problem.Constraint;

/**
 * The instances that the realised figures are about: all that have ended since some moment. That
 * moves on in steps, or jumps to a change. Stored as JSON, so its components' names are a format.
 *
 * @param latest those that have not yet been compared with the others
 * @param shortened whether any instance has been dropped
 */
public record RecentInstances(Block previous, Block current, Block latest, boolean shortened) {
  public static final RecentInstances NONE =
      new RecentInstances(Block.EMPTY, Block.EMPTY, Block.EMPTY, false);

  /**
   * Those that end first are the short and cheap ones, so while more are open nothing is kept yet.
   */
  private static final double MOST_OPEN = 0.25;

  private static final int COMPARED = 200;
  private static final int USUAL = 2000;
  private static final int MOST = 20_000;
  private static final long SHORTEST_MILLIS = Duration.ofMinutes(5).toMillis();
  private static final long LONGEST_MILLIS = Duration.ofDays(7).toMillis();

  /** The standard error, as a part of the bound, that a generation should reach. */
  private static final double PRECISION = 0.015;

  /** A change is this many standard errors, and this part of the bound. */
  private static final double CHANGE = 5;

  private static final double LEAST_CHANGE = 0.05;

  /**
   * Adds instances in the order of their ends, and what was started and spent since the last ones.
   */
  public RecentInstances absorb(
      long started, List<Instance> ended, Map<Part, Double> spent, List<Constraint> constraints) {
    if (ended.isEmpty()) {
      return plus(Block.of((double) started, ended, spent, constraints));
    }
    RecentInstances next = this;
    for (int from = 0; from < ended.size(); ) {
      next = next.latest.size() < COMPARED ? next : next.compared(constraints);
      int to = (int) Math.min(ended.size(), from + COMPARED - next.latest.size());
      double share = (double) (to - from) / ended.size();
      Map<Part, Double> theirs = new HashMap<>(spent);
      theirs.replaceAll((part, amount) -> share * amount);
      next =
          next.plus(
              Block.of(share * (double) started, ended.subList(from, to), theirs, constraints));
      from = to;
    }
    Block newest = next.current.plus(next.latest);
    return next.latest.size() < COMPARED && newest.lastEnd() - newest.firstEnd() < LONGEST_MILLIS
        ? next
        : next.compared(constraints);
  }

  private RecentInstances plus(Block more) {
    return new RecentInstances(previous, current, latest.plus(more), shortened);
  }

  private RecentInstances compared(List<Constraint> constraints) {
    Block before = previous.plus(current);
    if (constraints.stream().anyMatch(c -> differ(c, latest.of(c), before.of(c)))) {
      return new RecentInstances(Block.EMPTY, latest, Block.EMPTY, true);
    }
    Block grown = current.plus(latest);
    return isFull(grown, constraints)
        ? new RecentInstances(grown, Block.EMPTY, Block.EMPTY, shortened || previous.size() > 0)
        : new RecentInstances(previous, grown, Block.EMPTY, shortened);
  }

  private static boolean differ(Constraint constraint, Figures now, Figures before) {
    Moments a = now.ended();
    Moments b = before.ended();
    double size = Standing.size(constraint);
    return Math.min(a.count(), b.count()) >= Standing.FEWEST
        && Math.abs(a.mean() - b.mean())
            > Math.max(
                LEAST_CHANGE * size,
                CHANGE * Math.hypot(b.error(), Math.max(a.error(), rarer(a, b, constraint))));
  }

  /** Instances that are better than the earlier ones may only have missed their rare bad case. */
  private static double rarer(Moments now, Moments before, Constraint constraint) {
    boolean better = constraint.excess(now.mean()) < constraint.excess(before.mean());
    return better ? before.deviation() / Math.sqrt(now.count()) : 0;
  }

  private static boolean isFull(Block block, List<Constraint> constraints) {
    long span = block.lastEnd() - block.firstEnd();
    boolean precise =
        constraints.stream()
            .noneMatch(c -> block.of(c).ended().error() > PRECISION * Standing.size(c));
    return (span >= LONGEST_MILLIS && block.size() >= Standing.FEWEST)
        || (span >= SHORTEST_MILLIS && block.size() >= (precise ? USUAL : MOST));
  }

  /**
   * How the instances stand to the constraints.
   *
   * @param running what is known of those that have not ended
   */
  public RealisedSnapshot snapshot(List<Constraint> constraints, RunningInstances running) {
    Block all = previous.plus(current).plus(latest);
    // One that started before all that are counted would stand for instances that are long gone.
    List<Instance> open =
        running.sample().stream()
            .filter(i -> !shortened || i.startedAt() >= all.firstStart())
            .toList();
    Map<String, Standing> standings = new LinkedHashMap<>();
    for (Constraint constraint : constraints) {
      Figures figures = all.of(constraint).plus(Figures.of(constraint, open, running.weight()));
      Standing standing = Standing.of(constraint, figures, all.firstEnd());
      standings.put(
          constraint.name(),
          (double) all.size() < (1 - MOST_OPEN) * all.started()
              ? standing.atBestTooFew()
              : standing);
    }
    Map<String, Double> means = new TreeMap<>();
    all.means().forEach((attribute, moments) -> means.put(attribute, moments.mean()));
    Map<Part, Double> parts = new LinkedHashMap<>();
    all.parts().entrySet().stream()
        .filter(part -> all.size() > 0 && part.getValue() != 0)
        .sorted(
            Map.Entry.<String, Double>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry::getKey))
        .forEach(
            part -> parts.put(Part.parse(part.getKey()), part.getValue() / (double) all.size()));
    return new RealisedSnapshot(means, parts, standings);
  }
}
