package org.qosbind.internal.lp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;

/**
 * Gives a pool of its own to each task on which recent columns disagree. Columns over many tasks
 * get near the optimum in few rounds, but need many more to try all combinations of the last near
 * ties. With separate pools, the master combines those itself.
 */
final class Splitting {
  private static final int FIRST_PARTS = 8;
  private static final int LEAST_PART = 10;
  private static final int MOST_UNDECIDED = 6;
  private static final int LEAST_COLUMNS = 4;
  private static final int RECENT_ROUNDS = 2;

  private Splitting() {}

  /** A large block starts as several pools, since each adds a column to every round. */
  static List<ColumnPool> first(ColumnPool whole) {
    int size = whole.tasks().length;
    int parts = whole.hasPeak() ? 1 : Math.max(1, Math.min(FIRST_PARTS, size / LEAST_PART));
    return parts == 1
        ? List.of(whole)
        : IntStream.range(0, parts)
            .mapToObj(
                k ->
                    whole.part(IntStream.range(k * size / parts, (k + 1) * size / parts).toArray()))
            .toList();
  }

  /**
   * Pools that hold the same solution: this one, or its parts once few of its tasks are in doubt.
   */
  static List<ColumnPool> of(ColumnPool pool) {
    int size = pool.columns.get(0).mixes.length;
    if (pool.hasPeak() || size < LEAST_PART || pool.columns.size() < LEAST_COLUMNS) {
      return List.of(pool);
    }
    List<Column> recent = new ArrayList<>(pool.columns);
    recent.removeIf(column -> column.idleRounds > RECENT_ROUNDS);
    int[] undecided = IntStream.range(0, size).filter(m -> differ(recent, m)).toArray();
    if (undecided.length < 2 || undecided.length > Math.min(MOST_UNDECIDED, size / 3)) {
      return List.of(pool);
    }
    List<ColumnPool> parts = new ArrayList<>();
    for (int member : undecided) {
      parts.add(part(pool, new int[] {member}, pool.columns));
    }
    int[] decided =
        IntStream.range(0, size).filter(m -> Arrays.binarySearch(undecided, m) < 0).toArray();
    parts.add(part(pool, decided, recent));
    return parts;
  }

  private static boolean differ(List<Column> columns, int member) {
    for (Column column : columns) {
      if (!column.mixes[member].sameAs(columns.get(0).mixes[member])) {
        return true;
      }
    }
    return false;
  }

  private static ColumnPool part(ColumnPool whole, int[] members, List<Column> columns) {
    ColumnPool part = whole.part(members);
    for (Column column : columns) {
      Mix[] mixes = new Mix[members.length];
      Arrays.setAll(mixes, k -> column.mixes[members[k]]);
      Column known = null;
      for (Column other : part.columns) {
        known =
            IntStream.range(0, mixes.length).allMatch(k -> mixes[k].sameAs(other.mixes[k]))
                ? other
                : known;
      }
      if (known == null) {
        known = part.column(mixes);
        part.columns.add(known);
      }
      known.weight += column.weight;
    }
    return part;
  }
}
