package org.qosbind.internal.lp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.lp.Program.Block;
import org.qosbind.internal.lp.Program.Member;

/**
 * The pools and columns near the last optimum, as a start for a similar program. Not thread-safe.
 */
public final class ColumnCache {
  private static final int MOST_IDLE_ROUNDS = 8;

  /** Pools split and never merge, so a block with more than this many starts afresh. */
  private static final int MOST_POOLS = 128;

  /** The heaviest column is first. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Earlier(int[] tasks, List<Mix[]> columns) {}

  private final Map<Integer, Earlier> byFirstTask = new HashMap<>();

  void remember(List<ColumnPool> pools) {
    byFirstTask.clear();
    for (ColumnPool pool : pools) {
      List<Column> near = new ArrayList<>(pool.columns);
      // A single task's columns are few, and each is a candidate that may be needed again.
      near.removeIf(column -> column.idleRounds > MOST_IDLE_ROUNDS && column.mixes.length > 1);
      near.sort((a, b) -> Double.compare(b.weight, a.weight));
      List<Mix[]> columns =
          near.stream().limit(4 * MOST_IDLE_ROUNDS).map(column -> column.mixes).toList();
      int[] tasks = pool.tasks();
      byFirstTask.put(tasks[0], new Earlier(tasks, columns));
    }
  }

  /** A block's pools as they were, or one pool without columns. */
  List<ColumnPool> pools(Block block, List<Domain> domains, double[] prices) {
    ColumnPool whole = new ColumnPool(block, domains);
    List<Earlier> parts = new ArrayList<>();
    int[] positions = new int[byFirstTask.isEmpty() ? 0 : domains.size()];
    for (int m = 0; m < block.members().size() && positions.length > 0; m++) {
      Member member = block.members().get(m);
      positions[member.task()] = m + 1;
      Earlier part = byFirstTask.get(member.task());
      if (part != null) {
        parts.add(part);
      }
    }
    int covered = 0;
    for (Earlier part : parts) {
      for (int task : part.tasks()) {
        covered += task < positions.length && positions[task] > 0 ? 1 : -domains.size();
      }
    }
    if (covered != block.members().size() || parts.size() > (whole.hasPeak() ? 1 : MOST_POOLS)) {
      return Splitting.first(whole);
    }
    List<ColumnPool> pools = new ArrayList<>();
    for (Earlier part : parts) {
      ColumnPool pool =
          whole.part(Arrays.stream(part.tasks()).map(task -> positions[task] - 1).toArray());
      part.columns().forEach(mixes -> pool.restore(mixes, prices));
      pools.add(pool);
    }
    return pools;
  }
}
