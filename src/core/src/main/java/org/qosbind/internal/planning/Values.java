package org.qosbind.internal.planning;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Task;

/**
 * One attribute of all candidates, on its linear scale.
 *
 * @param linear by task and candidate
 * @param lowest by task
 * @param highest by task
 * @param complete whether every candidate has a value; if not, the arrays mean nothing
 */
@SuppressWarnings("ArrayRecordComponent")
record Values(double[][] linear, double[] lowest, double[] highest, boolean complete) {

  /** Takes the rows of {@code unchanged} tasks from {@code earlier}. */
  static Values of(
      List<Task> tasks, Attribute attribute, @Nullable Values earlier, boolean[] unchanged) {
    double[][] linear = new double[tasks.size()][];
    double[] lowest = new double[linear.length];
    double[] highest = new double[linear.length];
    for (int t = 0; t < linear.length; t++) {
      if (earlier != null && earlier.complete && unchanged[t]) {
        linear[t] = earlier.linear[t];
        lowest[t] = earlier.lowest[t];
        highest[t] = earlier.highest[t];
        continue;
      }
      List<Candidate> candidates = tasks.get(t).candidates();
      double[] row = new double[candidates.size()];
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int j = 0; j < row.length; j++) {
        double value = candidates.get(j).qos().get(attribute.name());
        if (Double.isNaN(value)) {
          return new Values(linear, lowest, highest, false);
        }
        row[j] = attribute.aggregation().linear(value);
        low = row[j] < low ? row[j] : low;
        high = row[j] > high ? row[j] : high;
      }
      linear[t] = row;
      lowest[t] = low;
      highest[t] = high;
    }
    return new Values(linear, lowest, highest, true);
  }
}
