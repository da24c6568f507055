package org.qosbind.internal.study;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.CallNode;
import org.qosbind.internal.model.CallSite;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.SteeredCall;
import org.qosbind.internal.model.bpmn.CallValues;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;

/**
 * Gives call activities the expected values of the processes that they call. Recursion is solved by
 * repeating that until the values settle. The static methods are thread-safe.
 */
public final class CalledProcessValues {
  private static final double SETTLED = 1e-11;
  private static final int MOST_ROUNDS = 3000;

  /** Bounds the work on a recursion, in candidates and parts planned. */
  private static final long MOST_WORK = 2_000_000;

  /** After this many rounds, growth that has not slowed down is taken never to end. */
  private static final int PATIENCE = 20;

  /** A process, and what is known of its calls. */
  private static final class Member {
    final CallNode node;
    final Map<CallSite, Member> callees = new LinkedHashMap<>();
    final List<Finding> warnings = new ArrayList<>();
    boolean called;

    /** Whether its calls lead back to it. It then gives only its means, which can settle. */
    boolean recursive;

    /** By {@link Node.Fixed#worst}, the constraints of its callers that ask for its worst case. */
    final Map<String, Constraint> asked = new HashMap<>();

    @Nullable Map<String, CallValues> inputs;
    CallValues beyondMeans = CallValues.of(Qos.NONE);
    Map<String, Double> expected = Map.of();

    Member(CallNode node) {
      this.node = node;
    }
  }

  private final Map<CallNode, Member> members = new HashMap<>();

  /** Callers before the processes that they bring in. */
  private final List<Member> order = new ArrayList<>();

  private long work;

  private CalledProcessValues(Stream<ProcessModel> callers) {
    callers
        .filter(ProcessModel::awaitsCalledValues)
        .map(ProcessModel::callNode)
        .forEach(this::member);
    for (int i = 0; i < order.size(); i++) {
      Member caller = order.get(i);
      caller.node.callees().forEach((site, callee) -> caller.callees.put(site, member(callee)));
      caller.callees.values().forEach(callee -> callee.called = true);
    }
    for (Member caller : order) {
      List<Constraint> asking = CalledRun.onWorstCases(caller.node.model());
      for (Member callee : caller.callees.values()) {
        for (Member reached : reach(callee)) {
          caller.recursive |= reached.equals(caller);
          asking.forEach(c -> reached.asked.putIfAbsent(Node.Fixed.worst(c), c));
        }
      }
    }
    if (!settle()) {
      cutRecursion();
      settle();
    }
  }

  /** The process with its calls' values, and the findings that those bring. */
  public static ProcessModel resolve(ProcessModel model) {
    return new CalledProcessValues(Stream.of(model)).resolved(model);
  }

  /** The same for files that were read together. */
  static List<ModelFile> resolveAll(List<ModelFile> files) {
    CalledProcessValues values =
        new CalledProcessValues(files.stream().flatMap(file -> file.processes().stream()));
    return files.stream().map(file -> file.map(values::resolved)).toList();
  }

  private ProcessModel resolved(ProcessModel model) {
    if (!model.awaitsCalledValues()) {
      return model;
    }
    Member member = member(model.callNode());
    Goals goals = member.node.model().goals();
    List<Finding> warnings = new ArrayList<>(member.warnings);
    member.callees.forEach(
        (site, callee) -> {
          String missing =
              goals.attributes().stream()
                  .filter(goals::uses)
                  .map(Attribute::name)
                  .filter(name -> !value(site, callee).has(name))
                  .collect(Collectors.joining(", "));
          if (!missing.isEmpty() && !callee.node.model().boundTasks().isEmpty()) {
            String cause = "not all candidates of " + Text.quote(site.key()) + " give " + missing;
            warnings.add(site.finding(cause + ", so the call adds none."));
          }
        });
    member.callees.forEach((site, callee) -> warnOfOpenEnds(member, site, callee, warnings));
    ProcessModel whole = model.withCalls(own(member, inputs(member)), warnings);
    return member.node.mixedUnits().map(whole::refused).orElse(whole);
  }

  private static void warnOfOpenEnds(
      Member caller, CallSite site, Member callee, List<Finding> warnings) {
    for (Constraint constraint : CalledRun.onWorstCases(caller.node.model())) {
      if (callee.expected.getOrDefault(constraint.attribute().name(), 0.0) != 0
          && (constraint.part().isEmpty()
              || site.id().startsWith(constraint.part() + SteeredCall.SEPARATOR))
          && !callee.beyondMeans.qos().has(Node.Fixed.worst(constraint))) {
        warnings.add(
            site.finding(
                "%s has no worst case, as with a loop without a count or a recursion, so %s counts its mean."
                    .formatted(Text.quote(site.key()), Text.quote(constraint.name()))));
      }
    }
  }

  /** Without the worst cases that only others ask for, so that its plan does not depend on them. */
  private static Map<String, CallValues> own(Member member, Map<String, CallValues> inputs) {
    ProcessModel model = member.node.model();
    List<String> asked = CalledRun.onWorstCases(model).stream().map(Node.Fixed::worst).toList();
    Map<String, CallValues> own = new HashMap<>(inputs);
    own.replaceAll(
        (call, values) ->
            values.withQos(
                values.qos().without(name -> Node.Fixed.isWorst(name) && !asked.contains(name))));
    return model.usable(own);
  }

  private Member member(CallNode node) {
    return members.computeIfAbsent(
        node,
        key -> {
          order.add(new Member(node));
          return order.get(order.size() - 1);
        });
  }

  /**
   * Whether the values converge. Without recursion they do, in one round for each level of calls.
   */
  private boolean settle() {
    order.forEach(
        member -> {
          member.inputs = null;
          member.expected = Map.of();
        });
    work = 0;
    List<Double> steps = new ArrayList<>();
    for (int round = 0; round < MOST_ROUNDS + order.size(); round++) {
      double step = 0;
      for (int i = order.size() - 1; i >= 0; i--) {
        step += order.get(i).called ? update(order.get(i)) : 0;
      }
      steps.add(step);
      if (step == 0) {
        return true;
      }
      if (round >= order.size() + PATIENCE) {
        if (!(step < (1 - 1e-6) * steps.get(round - PATIENCE / 2))) {
          return false;
        }
        if (work > MOST_WORK) {
          break;
        }
      }
    }
    return true;
  }

  /** Works a process's values out again if its calls' have changed, and says how far they moved. */
  private double update(Member member) {
    Map<String, CallValues> inputs = inputs(member);
    if (inputs.equals(member.inputs)) {
      return 0;
    }
    member.inputs = inputs;
    ProcessModel model = member.node.model();
    Problem problem = model.problemWith(own(member, inputs));
    work += problem.composition().nodes().size();
    work += problem.tasks().stream().mapToInt(task -> task.candidates().size()).sum();
    Map<String, Double> before = member.expected;
    CallValues beyond = member.beyondMeans;
    try {
      CalledRun run = CalledRun.of(problem);
      member.expected = run.means();
      if (!member.recursive) {
        member.beyondMeans =
            new CalledRun(model.problemWith(inputs), run.policy(), run.means())
                .beyondMeans(member.asked.values(), model.thrownWith(inputs));
      }
    } catch (PlanningException e) {
      if (before.isEmpty()) {
        // Planning the process itself reports this. Its callers go on with what was known.
        return 0;
      }
      // Its calls' values have grown too large for the solver. That must not count as settled, so
      // the next round tries again.
      member.inputs = null;
      return Double.POSITIVE_INFINITY;
    }
    // Callers need another round even where no mean has moved.
    double step = member.beyondMeans.equals(beyond) ? 0 : Double.MIN_NORMAL;
    for (Map.Entry<String, Double> value : member.expected.entrySet()) {
      double moved = Math.abs(value.getValue() - before.getOrDefault(value.getKey(), -1.0));
      step += moved <= SETTLED * Math.abs(value.getValue()) ? 0 : moved;
    }
    return step;
  }

  private static Map<String, CallValues> inputs(Member member) {
    Map<String, CallValues> inputs = new HashMap<>();
    member.callees.forEach(
        (site, callee) -> {
          CallValues beyond = callee.beyondMeans;
          inputs.put(site.id(), beyond.withQos(value(site, callee).with(beyond.qos().asMap())));
        });
    return inputs;
  }

  /** An attribute that the called process does not give keeps the value in qos.fixed. */
  private static Qos value(CallSite site, Member callee) {
    Map<String, Double> values = new HashMap<>(callee.expected);
    values.values().removeIf(value -> !Double.isFinite(value));
    return Objects.requireNonNullElse(site.stated(), Qos.NONE).with(values);
  }

  /** Drops the calls of those recursions that do not settle by themselves. */
  private void cutRecursion() {
    Map<Member, List<CallSite>> endless = new LinkedHashMap<>();
    for (Member member : order) {
      member.callees.forEach(
          (site, callee) -> {
            if (reach(callee).contains(member) && grows(callee)) {
              endless.computeIfAbsent(member, key -> new ArrayList<>()).add(site);
            }
          });
    }
    endless.forEach(
        (member, sites) -> {
          for (CallSite site : sites) {
            member.callees.remove(site);
            member.warnings.add(site.unresolved("by the probabilities, this recursion never ends"));
          }
        });
  }

  /**
   * Whether the recursion through a process diverges: its changes do not shrink over the rounds.
   */
  private boolean grows(Member start) {
    List<Member> cycle =
        reach(start).stream().filter(other -> reach(other).contains(start)).toList();
    double[] halves = new double[2];
    for (int round = 0; round < 2 * (cycle.size() + PATIENCE); round++) {
      for (Member member : cycle) {
        halves[round / (cycle.size() + PATIENCE)] += update(member);
      }
    }
    return halves[0] > 0 && !(halves[1] < (1 - 1e-6) * halves[0]);
  }

  private static Set<Member> reach(Member start) {
    Set<Member> reached = new LinkedHashSet<>(List.of(start));
    Deque<Member> open = new ArrayDeque<>(reached);
    while (!open.isEmpty()) {
      open.remove().callees.values().stream().filter(reached::add).forEach(open::add);
    }
    return reached;
  }
}
