package org.qosbind.benchmarks.solvers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.qosbind.benchmarks.Table;

/** A ratio for each variant of a row, of which some may be only lower bounds. */
final class Ratios {
  private record Ratio(double value, boolean exact) {}

  private final List<Ratio> ratios = new ArrayList<>();

  void add(double value, boolean exact) {
    ratios.add(new Ratio(value, exact));
    ratios.sort(Comparator.comparingDouble(Ratio::value));
  }

  String median() {
    int upper = ratios.size() / 2;
    return text(
        (ratios.get((ratios.size() - 1) / 2).value() + ratios.get(upper).value()) / 2, upper);
  }

  String least() {
    return text(ratios.get(0).value(), 0);
  }

  String most() {
    int last = ratios.size() - 1;
    return text(ratios.get(last).value(), last);
  }

  /** The value at a rank is only a lower bound if any ratio up to that rank is one. */
  private String text(double value, int rank) {
    boolean exact = ratios.subList(0, rank + 1).stream().allMatch(Ratio::exact);
    return (exact ? "" : "≥ ") + Table.number(value, value < 1 ? 2 : 1) + "×";
  }
}
