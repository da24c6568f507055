package org.qosbind.internal.evaluation;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Course;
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
public record Values(double[][] linear, double[] lowest, double[] highest, boolean complete) {

  /** Takes the rows of {@code unchanged} tasks from {@code earlier}. */
  public static Values of(
      List<Task> tasks, Attribute attribute, @Nullable Values earlier, boolean[] unchanged) {
    return of(tasks, attribute, attribute.name(), earlier, unchanged);
  }

  /** The values that an {@code always} has to reckon with. */
  public static Values worst(List<Task> tasks, Constraint always) {
    return of(tasks, always.attribute(), Course.worst(always), null, new boolean[0]);
  }

  private static Values of(
      List<Task> tasks,
      Attribute attribute,
      String column,
      @Nullable Values earlier,
      boolean[] unchanged) {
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
      double[] row = tasks.get(t).column(column);
      row = row != null ? row : tasks.get(t).column(attribute.name());
      if (row == null) {
        return new Values(linear, lowest, highest, false);
      }
      if (attribute.aggregation() == Aggregation.PRODUCT) {
        row = row.clone();
        for (int j = 0; j < row.length; j++) {
          row[j] = Aggregation.PRODUCT.linear(row[j]);
        }
      }
      double low = row[0];
      double high = low;
      for (double value : row) {
        if (value < low) {
          low = value;
        } else if (value > high) {
          high = value;
        }
      }
      Course course = tasks.get(t).candidates().get(0).course();
      DoubleSummaryStatistics range = course == null ? null : course.range(attribute);
      if (range != null) {
        low = Math.min(low, attribute.aggregation().linear(range.getMin()));
        high = Math.max(high, attribute.aggregation().linear(range.getMax()));
      }
      linear[t] = row;
      lowest[t] = low;
      highest[t] = high;
    }
    return new Values(linear, lowest, highest, true);
  }
}
