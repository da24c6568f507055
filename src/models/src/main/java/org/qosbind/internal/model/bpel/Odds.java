package org.qosbind.internal.model.bpel;

import static org.qosbind.internal.model.graph.Remarks.LOOP_COUNT;
import static org.qosbind.internal.model.graph.Remarks.PROBABILITY;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.bpmn.FlowNotes;
import org.qosbind.internal.model.graph.Remarks;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Numbers;

/** How often things happen: what users state, else the defaults. Collects what is wrong with it. */
final class Odds {
  static final double TOLERANCE = 1e-6;
  private static final int MOST_RUNS = Node.Loop.UNCOUNTED - 1;

  final Remarks remarks = new Remarks(true);
  private final FlowNotes notes;

  /**
   * The alternatives of a choice.
   *
   * @param bodies the activities of each
   */
  record Choice(List<List<Activity>> bodies, List<Double> probabilities) {}

  /** Before each of at most {@code count} optional runs, a loop goes on with the probability. */
  record Repeats(double probability, int count) {}

  Odds(FlowNotes notes) {
    this.notes = notes;
  }

  @Nullable Double stated(Activity element) {
    return notes.probabilities().get(element.id);
  }

  double ofHandler(Activity handler) {
    return notes.probabilities().getOrDefault(handler.id, 0.0);
  }

  Choice choice(Activity choice) {
    List<Activity> branches = new ArrayList<>(choice.is("if") ? List.of(choice) : List.of());
    choice.children.stream().filter(Activity::isBranch).forEach(branches::add);
    List<List<Activity>> bodies = new ArrayList<>(branches.stream().map(Activity::body).toList());
    List<@Nullable Double> stated = new ArrayList<>();
    branches.forEach(branch -> stated.add(stated(branch)));
    boolean exhaustive =
        branches.stream().anyMatch(b -> choice.is("pick") || b.is("else") || b.is("otherwise"));
    if (!exhaustive) {
      bodies.add(List.of());
      stated.add(null);
    }
    double sum = sum(stated);
    if (sum > 1 + TOLERANCE || (sum < 1 - TOLERANCE && !stated.contains(null))) {
      wrongSum(choice, "branches", sum, "Make them add up to 100%, or leave one out.");
    }
    return new Choice(bodies, shared(stated));
  }

  void wrongSum(Activity element, String what, double sum, String advice) {
    String total = Numbers.rounded(100 * sum, 9);
    error(
        element,
        PROBABILITY,
        "the probabilities of its " + what + " add up to " + total + "%. " + advice);
  }

  static double sum(List<@Nullable Double> stated) {
    return stated.stream().mapToDouble(p -> p == null ? 0 : p).sum();
  }

  /** A distribution in which those without a value share equally what the others leave. */
  static List<Double> shared(List<@Nullable Double> stated) {
    double sum = sum(stated);
    long open = stated.stream().filter(p -> p == null).count();
    double rest = open == 0 ? 0 : Math.max(0, 1 - sum);
    double total = sum + rest;
    List<Double> shares = new ArrayList<>();
    for (Double p : stated) {
      shares.add(total == 0 ? 1.0 / stated.size() : (p == null ? rest / open : p) / total);
    }
    return shares;
  }

  /** The runs of a while, or those of a repeatUntil after its first. */
  Repeats repeats(Activity loop) {
    Double probability = stated(loop);
    Integer count = notes.loopCounts().get(loop.id);
    if (count == null) {
      if (probability != null && probability == 1) {
        error(loop, PROBABILITY, "the loop never ends. State less than 100%, or a qos.loopCount.");
      }
      return new Repeats(probability == null ? 0.5 : probability, Node.Loop.UNCOUNTED);
    }
    int certain = loop.is("repeatUntil") ? 1 : 0;
    if (count < certain) {
      error(loop, LOOP_COUNT, "the body of a repeatUntil runs at least once. State 1 or more.");
    }
    int optional = Math.max(0, Math.min(count, MOST_RUNS) - certain);
    return new Repeats(probability == null ? 1 : probability, optional);
  }

  int instances(Activity forEach) {
    Integer stated = notes.loopCounts().get(forEach.id);
    if (stated != null) {
      return Math.min(stated, MOST_RUNS);
    }
    String first = counter(forEach, "startCounterValue");
    String last = counter(forEach, "finalCounterValue");
    if (first.matches("[0-9]{1,9}") && last.matches("[0-9]{1,9}")) {
      return Math.max(0, Integer.parseInt(last) - Integer.parseInt(first) + 1);
    }
    String message = "the number of runs is not known, so it counts as 1. State it here.";
    remarks.warning(forEach.id, LOOP_COUNT, message);
    return 1;
  }

  private static String counter(Activity forEach, String name) {
    return Activity.expression(forEach.xml, name).replaceFirst("^(['\"])(.*)\\1$", "$2");
  }

  void error(Activity element, String property, String message) {
    remarks.error(element.parent == null ? "" : element.id, property, message);
  }

  void warning(Activity element, String message) {
    remarks.warning(element.id, "", message);
  }
}
