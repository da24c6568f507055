package org.qosbind.benchmarks.solvers;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariableProto;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.qosbind.internal.report.LinearProgram;

/** A solver that comes with OR-Tools, with its default settings but for {@code parameters}. */
record NativePeer(String name, String parameters) implements Peer {
  static {
    Loader.loadNativeLibraries();
  }

  @Override
  public Solve solve(LinearProgram program, long limitMillis) {
    String id = name.toUpperCase(Locale.ROOT) + "_LINEAR_PROGRAMMING";
    MPSolver solver = Objects.requireNonNull(MPSolver.createSolver(id), "OR-Tools lacks " + name);
    try {
      String error = solver.loadModelFromProto(model(program));
      if (!error.isEmpty()) {
        throw new IllegalStateException(name + " refuses the model: " + error);
      }
      solver.suppressOutput();
      solver.setSolverSpecificParametersAsString(parameters);
      solver.setTimeLimit(limitMillis);
      long start = System.nanoTime();
      Stopwatch watch = new Stopwatch();
      Object status = status(solver);
      double millis = watch.millis();
      return status == MPSolver.ResultStatus.OPTIMAL
          ? new Solve(millis, solver.objective().value())
          : Solve.stopped(name, status, start, millis, limitMillis);
    } finally {
      solver.delete();
    }
  }

  private static Object status(MPSolver solver) {
    try {
      return solver.solve();
    } catch (IllegalArgumentException unknownStatus) {
      // At its time limit, HiGHS returns a status that the Java enum lacks.
      return unknownStatus;
    }
  }

  private static MPModelProto model(LinearProgram program) {
    MPModelProto.Builder model = MPModelProto.newBuilder().setMaximize(true);
    for (LinearProgram.Column column : program.columns()) {
      model.addVariable(
          MPVariableProto.newBuilder()
              .setLowerBound(column.lower())
              .setUpperBound(column.upper())
              .setObjectiveCoefficient(column.utility()));
    }
    for (LinearProgram.Row row : program.rows()) {
      MPConstraintProto.Builder constraint =
          MPConstraintProto.newBuilder()
              .setLowerBound(row.equality() ? row.bound() : Double.NEGATIVE_INFINITY)
              .setUpperBound(row.bound());
      Arrays.stream(row.columns()).forEach(constraint::addVarIndex);
      Arrays.stream(row.coefficients()).forEach(constraint::addCoefficient);
      model.addConstraint(constraint);
    }
    return model.build();
  }
}
