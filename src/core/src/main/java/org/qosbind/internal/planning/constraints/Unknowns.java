package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/**
 * Fills in the measurable values that candidates leave out. An unknown value counts as the best
 * known one of its task, and its candidate gets some traffic so that it becomes known.
 *
 * @param guessed the problem with the values filled in
 * @param floored the same, with a least share for each candidate that has a guess
 */
public record Unknowns(Problem guessed, Problem floored, List<String> warnings) {
  private static final double UNKNOWN_SHARE = 0.05;

  public static Unknowns of(Problem problem) {
    return of(problem, false);
  }

  /** With {@code ideal}, an unknown value counts as the best possible: no time, and no failure. */
  public static Unknowns of(Problem problem, boolean ideal) {
    List<Attribute> needed =
        Attribute.BUILT_IN.stream().filter(a -> a.measurable() && problem.goals().uses(a)).toList();
    List<String> warnings = new ArrayList<>();
    List<Task> guessed = new ArrayList<>();
    List<Task> floored = new ArrayList<>();
    for (Task task : problem.tasks()) {
      Task filled = task;
      for (Attribute attribute : needed) {
        filled = guess(filled, attribute, ideal, warnings);
      }
      guessed.add(filled);
      floored.add(filled.equals(task) ? task : withFloors(problem, task, filled));
    }
    return new Unknowns(
        new Problem(problem.composition(), guessed, problem.goals()),
        new Problem(problem.composition(), floored, problem.goals()),
        warnings);
  }

  private static Task guess(Task task, Attribute attribute, boolean ideal, List<String> warnings) {
    String name = attribute.name();
    List<Candidate> unknown = task.candidates().stream().filter(c -> !c.qos().has(name)).toList();
    if (unknown.isEmpty()) {
      return task;
    }
    DoubleStream known =
        task.candidates().stream()
            .mapToDouble(c -> c.qos().get(name))
            .filter(value -> !ideal && Double.isFinite(value));
    double best = attribute.higherIsBetter() ? known.max().orElse(1) : known.min().orElse(0);
    String ids =
        unknown.stream().limit(5).map(c -> "'" + c.id() + "'").collect(Collectors.joining(", "));
    warnings.add(
        "task '%s': the %s of %s is unknown, so the plan assumes the best until it is known."
            .formatted(task.id(), name, unknown.size() > 5 ? ids + " and others" : ids));
    return task.map(c -> c.qos().has(name) ? c : c.withQos(c.qos().with(Map.of(name, best))));
  }

  private static Task withFloors(Problem problem, Task stated, Task filled) {
    List<Candidate> candidates = new ArrayList<>(filled.candidates());
    boolean nothingKnown =
        problem.goals().attributes().stream()
            .filter(problem.goals()::uses)
            .noneMatch(a -> stated.candidates().stream().anyMatch(c -> c.qos().has(a.name())));
    double free = 1 - candidates.stream().mapToDouble(Candidate::minShare).sum();
    double floor = Math.min(nothingKnown ? 1 : UNKNOWN_SHARE, free / candidates.size());
    for (int j = 0; j < candidates.size(); j++) {
      Candidate candidate = candidates.get(j);
      if (!candidate.equals(stated.candidates().get(j))) {
        candidates.set(j, candidate.withFloor(floor));
      }
    }
    return new Task(filled.id(), candidates, filled.retries());
  }
}
