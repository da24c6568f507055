package org.qosbind.internal.model.bpmn;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The counts that tell how many tokens have entered a place, and how many have left it.
 *
 * @param endsOnce whether a token that leaves adds no more than 1 to {@code ends}
 */
record Passage(List<String> starts, List<String> ends, boolean endsOnce) {

  /** A place in which no token waits. */
  static Passage instant(List<String> keys) {
    return new Passage(keys, keys, true);
  }

  Stream<String> keys() {
    return Stream.concat(starts.stream(), ends.stream());
  }

  double started(Map<String, Double> counts) {
    return sum(starts, counts);
  }

  double ended(Map<String, Double> counts) {
    return endsOnce ? sum(ends, counts) : Math.min(sum(ends, counts), started(counts));
  }

  static double sum(List<String> keys, Map<String, Double> counts) {
    return keys.stream().mapToDouble(key -> counts.getOrDefault(key, 0.0)).sum();
  }
}
