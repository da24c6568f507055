package org.qosbind.internal.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.qosbind.internal.formula.Expansion;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.planning.paper.Relaxation;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.report.LinearProgram.Column;
import org.qosbind.internal.report.LinearProgram.Row;

/** Builds a {@link LinearProgram}. Every row is scaled as its {@link Term} is. */
final class WholeMatrix {
  /**
   * The maxima of a quantity, shared by all its terms.
   *
   * @param factor a column stands for its extreme times this
   * @param columns by step of the formula
   */
  private record Maxima(double factor, Map<Integer, Integer> columns) {}

  /** Coefficients by column, and a constant. */
  private static final class Expression {
    final Map<Integer, Double> coefficients = new LinkedHashMap<>();
    double constant;

    /** The least and the most that the columns can add up to. */
    double low;

    double high;

    void add(int column, double coefficient) {
      coefficients.merge(column, coefficient, Double::sum);
    }
  }

  private final List<Column> columns = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Map<Quantity, Maxima> maxima = new HashMap<>();
  private final List<Task> tasks;
  private final int[] firstShares;

  private WholeMatrix(List<Task> tasks) {
    this.tasks = tasks;
    firstShares = new int[tasks.size() + 1];
  }

  static LinearProgram of(Relaxation relaxation) {
    return new WholeMatrix(relaxation.compiled.problem.tasks()).build(relaxation);
  }

  private LinearProgram build(Relaxation relaxation) {
    for (int task = 0; task < tasks.size(); task++) {
      Expression shares = new Expression();
      shares.constant = -1;
      for (Candidate candidate : tasks.get(task).candidates()) {
        shares.add(columns.size(), 1);
        String name = "x" + (task + 1) + "_" + shares.coefficients.size();
        columns.add(new Column(name, candidate.minShare(), candidate.maxShare(), 0));
      }
      firstShares[task + 1] = columns.size();
      addRow("task" + (task + 1), shares, true);
    }
    int one = columns.size();
    columns.add(new Column("one", 1, 1, 0));
    Expression loss = new Expression();
    relaxation.losses.forEach(term -> add(term, loss));
    loss.add(one, loss.constant - 1);
    loss.coefficients.forEach(
        (at, value) -> {
          Column column = columns.get(at);
          columns.set(at, new Column(column.name(), column.lower(), column.upper(), -value));
        });
    for (int c = 0; c < relaxation.terms.size(); c++) {
      Expression excess = new Expression();
      add(relaxation.terms.get(c), excess);
      addRow("limit" + (c + 1), excess, false);
      describe(relaxation, c);
    }
    notes.addAll(relaxation.warnings);
    return new LinearProgram(tasks, firstShares, columns, rows, notes);
  }

  private void describe(Relaxation relaxation, int c) {
    String row = "limit" + (c + 1);
    if (relaxation.isRule(c)) {
      notes.add(
          row + ": " + relaxation.compiled.rules().get(c - relaxation.constraints.size()).label());
      return;
    }
    Constraint constraint = relaxation.constraints.get(c);
    notes.add("%s: %s, constraint '%s'".formatted(row, constraint.text(), constraint.name()));
    if (!relaxation.implies(c)) {
      notes.add(
          row
              + " is a linear relaxation in form only: it bounds the mean, which neither ensures"
              + " the percentage nor follows from it.");
    } else if (constraint.perInstance()) {
      notes.add(
          row + " is a linear relaxation: it bounds each route's mean, not each single instance.");
    } else if (!relaxation.isLinear(c)) {
      notes.add(
          row
              + " bounds the slowest branch's mean. The planner tightens it until the mean of the"
              + " slowest branch is within the bound.");
    }
  }

  private void add(Term term, Expression sum) {
    Quantity quantity = term.quantity();
    // A quantity with an extreme is convex in one direction only, so its terms agree in sign.
    Maxima known = maxima.computeIfAbsent(quantity, key -> addMaxima(term));
    expand(term, quantity.formula().root(), known, sum);
    sum.constant -= term.factor() * term.origin();
  }

  private Maxima addMaxima(Term term) {
    Formula formula = term.quantity().formula();
    Maxima added = new Maxima(term.factor(), new HashMap<>());
    for (int i = 0; i <= formula.root(); i++) {
      if (formula.uses(i) && formula.op(i) instanceof Formula.Extreme extreme) {
        int column = columns.size();
        String name = "m" + (column - firstShares[tasks.size()]);
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        added.columns().put(i, column);
        for (int k = 0; k < extreme.operands().length; k++) {
          Expression below = new Expression();
          expand(term, extreme.operands()[k], added, below);
          below.add(column, -1);
          low = Math.max(low, below.low + below.constant);
          high = Math.max(high, below.high + below.constant);
          addRow(name + "_" + (k + 1), below, false);
        }
        // The bounds are redundant. They spare solvers and file formats any free variable.
        columns.add(new Column(name, Math.floor(low), Math.ceil(high), 0));
      }
    }
    return added;
  }

  /** Adds one step of the term's formula, times the term's factor. */
  private void expand(Term term, int top, Maxima known, Expression sum) {
    Formula formula = term.quantity().formula();
    Map<Integer, Double> byTask = new TreeMap<>();
    Map<Integer, Double> byExtreme = new TreeMap<>();
    double[] constant = {0};
    new Expansion(formula)
        .expand(
            top,
            (step, weight) -> {
              if (formula.op(step) instanceof Formula.Leaf leaf) {
                byTask.merge(leaf.task(), weight, Double::sum);
              } else if (formula.op(step) instanceof Formula.Constant fixed) {
                constant[0] += weight * fixed.value();
              } else {
                byExtreme.put(step, weight);
              }
            });
    for (Map.Entry<Integer, Double> task : byTask.entrySet()) {
      double[] values = term.quantity().values()[task.getKey()];
      DoubleSummaryStatistics range = new DoubleSummaryStatistics();
      for (int j = 0; j < values.length; j++) {
        double coefficient = term.factor() * task.getValue() * values[j];
        sum.add(firstShares[task.getKey()] + j, coefficient);
        range.accept(coefficient);
      }
      sum.low += range.getMin();
      sum.high += range.getMax();
    }
    for (Map.Entry<Integer, Double> extreme : byExtreme.entrySet()) {
      int column = Objects.requireNonNull(known.columns().get(extreme.getKey()));
      double weight = extreme.getValue() * term.factor() / known.factor();
      sum.add(column, weight);
      sum.low += weight * columns.get(column).lower();
      sum.high += weight * columns.get(column).upper();
    }
    sum.constant += term.factor() * constant[0];
  }

  private void addRow(String name, Expression sum, boolean equality) {
    sum.coefficients.values().removeIf(value -> value == 0);
    if (sum.coefficients.isEmpty()) {
      // File formats have no empty row, so both sides get the column that is fixed at 1.
      sum.add(firstShares[tasks.size()], 1);
      sum.constant -= 1;
    }
    int[] used = sum.coefficients.keySet().stream().mapToInt(at -> at).toArray();
    double[] values = sum.coefficients.values().stream().mapToDouble(value -> value).toArray();
    rows.add(new Row(name, used, values, equality, -sum.constant));
  }
}
