package org.qosbind.benchmarks.solvers;

import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.qosbind.internal.report.LinearProgram;

/** ojAlgo on the whole model. */
final class OjAlgoPeer implements Peer {
  static {
    System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
  }

  @Override
  public String name() {
    return "ojAlgo";
  }

  @Override
  public Solve solve(LinearProgram program, long limitMillis) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    model.options.time_abort = limitMillis;
    for (LinearProgram.Column column : program.columns()) {
      model.addVariable().lower(column.lower()).upper(column.upper()).weight(column.utility());
    }
    for (LinearProgram.Row row : program.rows()) {
      Expression sum = model.addExpression(row.name()).upper(row.bound());
      if (row.equality()) {
        sum.lower(row.bound());
      }
      for (int i = 0; i < row.columns().length; i++) {
        sum.set(row.columns()[i], row.coefficients()[i]);
      }
    }
    long start = System.nanoTime();
    Stopwatch watch = new Stopwatch();
    Optimisation.Result result = model.maximise();
    double millis = watch.millis();
    return result.getState().isOptimal()
        ? new Solve(millis, result.getValue())
        : Solve.stopped(name(), result.getState(), start, millis, limitMillis);
  }
}
