package org.qosbind.internal.model.bpmn;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How often a choice goes each way.
 *
 * @param hasRest whether there is a further way, the last outcome, which has no count of its own:
 *     that no event comes, for example
 */
record BranchShares(List<Way> ways, boolean hasRest, Passage passage) implements Frequency {

  /** A flow or event, the count that tells that it was chosen, and its share as declared. */
  record Way(String element, String key, double declared) {}

  /** A way that is taken or not, whatever others do. */
  static BranchShares optional(String element, String key, double declared, Passage passage) {
    return new BranchShares(List.of(new Way(element, key, declared)), true, passage);
  }

  @Override
  public String id() {
    return ways.get(0).element();
  }

  @Override
  public Set<String> keys() {
    return Stream.concat(ways.stream().map(Way::key), passage.keys()).collect(Collectors.toSet());
  }

  @Override
  public double trials(Map<String, Double> counts) {
    double chosen = Passage.sum(ways.stream().map(Way::key).toList(), counts);
    return Math.max(chosen, Math.max(passage.started(counts), passage.ended(counts)));
  }

  @Override
  public double[] outcomes(Map<String, Double> counts, double[] inForce) {
    double[] seen =
        withRest(
            ways.stream().mapToDouble(way -> counts.getOrDefault(way.key(), 0.0)).toArray(),
            passage.ended(counts));
    double trials = trials(counts);
    double waiting = trials - Arrays.stream(seen).sum();
    double[] missing = new double[seen.length];
    Arrays.setAll(missing, i -> Math.max(0, inForce[i] * trials - seen[i]));
    double allMissing = Arrays.stream(missing).sum();
    if (waiting > 0 && allMissing > 0) {
      Arrays.setAll(seen, i -> seen[i] + waiting * missing[i] / allMissing);
    }
    return seen;
  }

  @Override
  public double[] shares(Map<String, Double> settled) {
    return withRest(
        ways.stream().mapToDouble(w -> settled.getOrDefault(w.element(), w.declared())).toArray(),
        1);
  }

  @Override
  public Map<String, Double> settle(double[] shares) {
    Map<String, Double> settled = new HashMap<>();
    for (int i = 0; i < ways.size(); i++) {
      settled.put(ways.get(i).element(), shares[i]);
    }
    return settled;
  }

  private double[] withRest(double[] named, double total) {
    if (!hasRest) {
      return named;
    }
    double[] all = Arrays.copyOf(named, named.length + 1);
    all[named.length] = Math.max(0, total - Arrays.stream(named).sum());
    return all;
  }
}
