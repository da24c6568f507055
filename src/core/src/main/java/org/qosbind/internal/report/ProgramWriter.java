package org.qosbind.internal.report;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.qosbind.internal.problem.Course;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.report.LinearProgram.Column;
import org.qosbind.internal.report.LinearProgram.Row;

/** Writes a linear program for other solvers, in ASCII. Users' text stands only in comments. */
final class ProgramWriter {
  /** Some readers take no more than 255 characters in a line. */
  private static final int LONGEST_COMMENT = 230;

  private static final int TERMS_IN_A_LINE = 4;

  private final LinearProgram program;
  private final List<Column> columns;
  private final Appendable out;

  ProgramWriter(LinearProgram program, Appendable out) {
    this.program = program;
    this.columns = program.columns();
    this.out = out;
  }

  void lp() throws IOException {
    legend("\\ ", "The objective is the utility.");
    out.append("Maximize\n utility:");
    for (int at = 0; at < columns.size(); at++) {
      term(at, at, columns.get(at).utility());
    }
    out.append("\nSubject To\n");
    for (Row row : program.rows()) {
      out.append(' ').append(row.name()).append(':');
      for (int k = 0; k < row.columns().length; k++) {
        term(k, row.columns()[k], row.coefficients()[k]);
      }
      out.append(row.equality() ? " = " : " <= ").append(number(row.bound())).append('\n');
    }
    out.append("Bounds\n");
    for (Column column : columns) {
      out.append(" " + number(column.lower()) + " <= " + column.name());
      out.append(" <= " + number(column.upper()) + "\n");
    }
    out.append("End\n");
  }

  private void term(int position, int column, double coefficient) throws IOException {
    out.append(position > 0 && position % TERMS_IN_A_LINE == 0 ? "\n  " : "");
    out.append(coefficient < 0 ? " - " : " + ").append(number(Math.abs(coefficient)));
    out.append(' ').append(columns.get(column).name());
  }

  void mps() throws IOException {
    legend("* ", "Free MPS. Minimise: the objective is minus the utility.");
    out.append("NAME          qosbind\nROWS\n N  negutil\n");
    for (Row row : program.rows()) {
      out.append(row.equality() ? " E  " : " L  ").append(row.name()).append('\n');
    }
    out.append("COLUMNS\n");
    entries();
    out.append("RHS\n");
    for (Row row : program.rows()) {
      card("", "rhs", row.name(), number(row.bound()));
    }
    out.append("BOUNDS\n");
    for (Column column : columns) {
      if (column.lower() == column.upper()) {
        card("FX", "bnd", column.name(), number(column.lower()));
      } else {
        if (column.lower() != 0) {
          card("LO", "bnd", column.name(), number(column.lower()));
        }
        card("UP", "bnd", column.name(), number(column.upper()));
      }
    }
    out.append("ENDATA\n");
  }

  /** MPS goes column by column, so the rows are transposed by a counting sort. */
  private void entries() throws IOException {
    int[] next = new int[columns.size() + 1];
    for (Row row : program.rows()) {
      Arrays.stream(row.columns()).forEach(column -> next[column + 1]++);
    }
    for (int at = 0; at < columns.size(); at++) {
      next[at + 1] += next[at];
    }
    String[] names = new String[next[columns.size()]];
    double[] values = new double[names.length];
    for (Row row : program.rows()) {
      for (int k = 0; k < row.columns().length; k++) {
        int entry = next[row.columns()[k]]++;
        names[entry] = row.name();
        values[entry] = row.coefficients()[k];
      }
    }
    for (int at = 0, entry = 0; at < columns.size(); at++) {
      String name = columns.get(at).name();
      card("", name, "negutil", number(-columns.get(at).utility()));
      for (; entry < next[at]; entry++) {
        card("", name, names[entry], number(values[entry]));
      }
    }
  }

  /** Fields start where fixed MPS has them, for readers that guess the dialect. */
  private void card(String kind, String first, String second, String value) throws IOException {
    String line = " " + padded(kind, 3) + padded(first, 10) + padded(second, 10) + value;
    out.append(line.stripTrailing()).append('\n');
  }

  private static String padded(String field, int width) {
    return field + " ".repeat(Math.max(1, width - field.length()));
  }

  private void legend(String mark, String objective) throws IOException {
    comment(mark, objective);
    comment(mark, "x: a share. m: a maximum. one: fixed at 1, for the objective's constant.");
    comment(mark, "Limits and maxima are scaled, and products are in logarithms.");
    for (String note : program.notes()) {
      comment(mark, note);
    }
    for (int t = 0; t < program.tasks().size(); t++) {
      Task task = program.tasks().get(t);
      for (int j = 0; j < task.candidates().size(); j++) {
        String name = columns.get(program.share(t, j)).name();
        Course course = task.candidates().get(j).course();
        String candidate =
            course == null || course.order().isEmpty()
                ? task.candidates().get(j).firstId()
                : String.join("', then '", course.order());
        comment(mark, name + ": task '" + task.id() + "', candidate '" + candidate + "'");
      }
    }
  }

  private void comment(String mark, String text) throws IOException {
    StringBuilder line = new StringBuilder(mark);
    int at = 0;
    for (; at < text.length() && line.length() < LONGEST_COMMENT; at++) {
      char c = text.charAt(at);
      line.append(c >= ' ' && c <= '~' ? String.valueOf(c) : "\\u" + HexFormat.of().toHexDigits(c));
    }
    out.append(line).append(at < text.length() ? "...\n" : "\n");
  }

  /** The shortest form that reads back as the same double. */
  private static String number(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e9;
    return whole ? Long.toString((long) value) : Double.toString(value);
  }
}
