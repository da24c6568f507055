package org.qosbind.internal.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.qosbind.internal.model.bpmn.CallValues;
import org.qosbind.internal.model.bpmn.StrippedProcess;
import org.qosbind.internal.model.bpmn.TimedFlow;
import org.qosbind.internal.model.bpmn.Transactions;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Timing;

/** Gives a process's problems their {@link Composition#timed()}. Thread-safe. */
record Stopwatch(Outlines outlines, Transactions transactions, boolean overlapsAll) {
  private static final String TIME = Attribute.RESPONSE_TIME.name();

  /** Some 30,000 years, so that no sum of measured times overflows. */
  private static final double LONGEST = 1e15;

  /** Where a step's time can bring an objection: no longest route, or a maximum to push up. */
  private static final List<Predicate<Node>> DELICATE =
      List.of(
          node -> node instanceof Node.Loop loop && loop.count() == Node.Loop.UNCOUNTED,
          Node::isParallel,
          node -> true);

  Stopwatch waitingIn(Set<String> calls) {
    return new Stopwatch(outlines, transactions.waitingIn(calls), overlapsAll);
  }

  Stopwatch of(StrippedProcess changed) {
    return new Stopwatch(outlines.of(changed), transactions, overlapsAll);
  }

  /**
   * The problem with its timed flow, but without those times that would bring an objection.
   *
   * @param counted the frequencies with which it was composed
   * @param calls the values of call activities
   */
  Problem timed(
      Problem plain,
      Map<String, Double> counted,
      Map<String, CallValues> calls,
      Map<String, Timing> times) {
    if (times.isEmpty() && (overlapsAll || !plain.composition().hasParallelParts())) {
      return plain;
    }
    Composition outline = outlines.of(plain.composition(), counted);
    Map<String, Timing> usable = new HashMap<>();
    Set<String> known = steps(outline, node -> true);
    times.forEach(
        (step, time) -> {
          double least = step.isEmpty() ? -LONGEST : 0;
          if (time.millis() >= least && time.millis() <= LONGEST) {
            usable.put(step, time);
          }
        });
    usable.keySet().removeIf(step -> !step.isEmpty() && !known.contains(step));
    Problem problem = with(plain, outline, calls, usable);
    for (Predicate<Node> kind : DELICATE) {
      if (usable.isEmpty() || isSound(problem)) {
        break;
      }
      if (usable.keySet().removeAll(steps(outline, kind))) {
        problem = with(plain, outline, calls, usable);
      }
    }
    return problem;
  }

  /** The steps in parallel branches that cannot overlap. */
  List<String> addingUp(Composition declared, Map<String, CallValues> calls) {
    return overlapsAll || !declared.hasParallelParts()
        ? List.of()
        : flow(outlines.of(declared, Map.of()), calls, Map.of()).addingUp();
  }

  private static boolean isSound(Problem problem) {
    return problem.composition().of(Attribute.RESPONSE_TIME).nodes().stream()
            .noneMatch(node -> node.isParallel() || node instanceof Node.Loop)
        || Objections.of(problem).isEmpty();
  }

  private static Set<String> steps(Composition outline, Predicate<Node> around) {
    boolean[] within = outline.within(around);
    Set<String> steps = new HashSet<>();
    for (int i = 0; i < within.length; i++) {
      String step = Transactions.step(outline.nodes().get(i));
      if (within[i] && step != null) {
        steps.add(step);
      }
    }
    return steps;
  }

  private Problem with(
      Problem plain,
      Composition outline,
      Map<String, CallValues> calls,
      Map<String, Timing> times) {
    TimedFlow flow = flow(outline, calls, times);
    if (times.isEmpty() && !flow.addsUp()) {
      return plain;
    }
    Timing rest = times.get("");
    Composition timed = flow.composition(rest == null ? List.of() : measured("", rest));
    return new Problem(
        new Composition(plain.composition().nodes(), timed), plain.tasks(), plain.goals());
  }

  private TimedFlow flow(
      Composition outline, Map<String, CallValues> calls, Map<String, Timing> times) {
    return new TimedFlow(
        outline, overlapsAll ? null : transactions, step -> timeOf(step, calls, times));
  }

  private static List<Node> timeOf(
      Node step, Map<String, CallValues> calls, Map<String, Timing> times) {
    String id = Objects.requireNonNull(Transactions.step(step));
    Timing time = times.get(id);
    List<Node> measured = time == null ? List.of() : measured(id, time);
    if (!(step instanceof Node.Fixed fixed)) {
      return Stream.concat(measured.stream(), Stream.of(step)).toList();
    }
    CallValues call = calls.get(id);
    Node.Fixed planned = call == null ? fixed : call.step(id);
    Map<String, Double> worst = new HashMap<>(planned.qos().asMap());
    worst.keySet().removeIf(name -> !Node.Fixed.isWorst(name) || !name.startsWith(TIME + " "));
    if (time == null) {
      boolean lasts = planned.qos().get(TIME) > 0 || worst.values().stream().anyMatch(t -> t > 0);
      return lasts ? List.of(planned) : List.of();
    }
    if (worst.isEmpty()) {
      return measured;
    }
    // A measured mean says nothing against the longest route.
    worst.put(TIME, time.millis());
    return List.of(new Node.Fixed(id, Qos.of(worst), time.spread()));
  }

  private static List<Node> measured(String step, Timing time) {
    return time.millis() == 0
        ? List.of()
        : List.of(new Node.Fixed(step, Qos.of(Map.of(TIME, time.millis())), time.spread()));
  }
}
