package org.qosbind.internal.model.bpel;

import static java.util.Objects.requireNonNull;
import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.bpel.Links.Link;
import org.qosbind.internal.model.xml.XmlElement;

/**
 * A flow with links. Each combination of its decisions fixes, by dead-path elimination, which
 * activities run. The flow is the choice among these cases, each ordered by {@link Precedence}.
 */
final class LinkedFlow {
  private static final int MOST_CASES = 1024;
  private static final int MOST_MEMBERS = 10_000;
  private static final long MOST_MEMBERS_IN_ALL_CASES = 100_000;

  private final Activity flow;
  private final Links links;
  private final Odds odds;

  /** Member i starts at event 2i and ends at event 2i + 1. */
  private final List<Member> members = new ArrayList<>();

  private final Map<Activity, Integer> numbers = new HashMap<>();
  private final List<List<Integer>> after = new ArrayList<>();
  private final List<Link> inner = new ArrayList<>();
  private final List<Decision> decisions = new ArrayList<>();
  private final List<Integer> order = new ArrayList<>();
  private @Nullable String obstacle;

  /**
   * An activity that links order, or one around it.
   *
   * @param holder the member around it, or -1
   * @param chosen whether it runs only where its holder chooses it
   */
  private record Member(Activity activity, int holder, boolean chosen, List<Link> incoming) {}

  /** The members whose turn comes, and those of them whose join condition holds. */
  private record Case(BitSet due, BitSet running) {}

  LinkedFlow(Activity flow, Links links, Odds odds) {
    this.flow = flow;
    this.links = links;
    this.odds = odds;
    add(flow, -1, false);
    if (obstacle == null) {
      connect();
    }
  }

  /** Why the links cannot be followed. */
  Optional<String> obstacle() {
    return Optional.ofNullable(obstacle);
  }

  /** The activities that count as a whole, since no link leads into or out of their inside. */
  List<Activity> steps() {
    return members.stream().map(Member::activity).filter(a -> !isOpen(a)).toList();
  }

  private boolean isOpen(Activity activity) {
    return activity.equals(flow) || links.cross(activity);
  }

  private int add(Activity activity, int holder, boolean chosen) {
    int number = members.size();
    members.add(new Member(activity, holder, chosen, new ArrayList<>()));
    numbers.put(activity, number);
    after.add(new ArrayList<>());
    after.add(new ArrayList<>(List.of(2 * number)));
    if (!isOpen(activity)) {
      return number;
    }
    if (activity.isLoop() || !activity.handlers().isEmpty()) {
      obstacle = "a link crosses the border of " + activity.kind() + " " + quote(activity.id);
    } else if (activity.isChoice()) {
      Odds.Choice choice = odds.choice(activity);
      decisions.add(new Decision(choice.bodies(), choice.probabilities()));
      choice.bodies().forEach(body -> addRow(body, number, true));
    } else if (activity.is("flow")) {
      inner.addAll(links.declaredBy(activity));
      activity.body().forEach(child -> addRow(List.of(child), number, false));
    } else {
      addRow(activity.body(), number, false);
    }
    return number;
  }

  private void addRow(List<Activity> row, int holder, boolean chosen) {
    int previous = 2 * holder;
    for (Activity activity : row) {
      int number = add(activity, holder, chosen);
      after.get(2 * number).add(previous);
      previous = 2 * number + 1;
    }
    after.get(2 * holder + 1).add(previous);
  }

  private void connect() {
    Map<Activity, List<Link>> outgoing = new LinkedHashMap<>();
    for (Link link : inner) {
      if (!numbers.containsKey(link.source()) || !numbers.containsKey(link.target())) {
        obstacle = "link " + quote(link.element().id) + " has an end that is no activity";
        return;
      }
      members.get(number(link.target())).incoming.add(link);
      outgoing.computeIfAbsent(link.source(), source -> new ArrayList<>()).add(link);
    }
    outgoing.values().forEach(out -> decisions.addAll(Decision.among(out, odds)));
    List<List<Integer>> waits = waits(member -> true);
    order.addAll(Precedence.sorted(waits));
    double cases =
        decisions.stream().mapToDouble(d -> d.options().size()).reduce(1, (a, b) -> a * b);
    if (order.size() < waits.size()) {
      obstacle = "its links form a cycle";
      odds.error(flow, "", "its links form a cycle, so it never ends: " + named(stuck()) + ".");
    } else if (cases > MOST_CASES
        || members.size() > MOST_MEMBERS
        || cases * members.size() > MOST_MEMBERS_IN_ALL_CASES) {
      obstacle = "the links " + named(inner) + " allow too many cases to list";
    }
    for (Member member : members) {
      if (joins(member, link -> true).isEmpty()) {
        obstacle = "the join condition of " + quote(member.activity.id) + " is not understood";
      }
    }
  }

  private List<Link> stuck() {
    Set<Integer> reached = new HashSet<>(order);
    return inner.stream().filter(l -> !reached.contains(2 * number(l.source()) + 1)).toList();
  }

  private static String named(List<Link> links) {
    String first =
        links.stream().limit(12).map(l -> quote(l.element().id)).collect(Collectors.joining(", "));
    return links.size() > 12 ? first + " and more" : first;
  }

  private int number(Activity activity) {
    return requireNonNull(numbers.get(activity));
  }

  /** For each event, those that it waits for. A member whose turn never comes awaits no link. */
  private List<List<Integer>> waits(IntPredicate due) {
    List<List<Integer>> waits = new ArrayList<>();
    after.forEach(events -> waits.add(new ArrayList<>(events)));
    for (Link link : inner) {
      int target = number(link.target());
      if (due.test(target)) {
        waits.get(2 * target).add(2 * number(link.source()) + 1);
      }
    }
    return waits;
  }

  private static Optional<Boolean> joins(Member member, Predicate<Link> holds) {
    if (member.incoming.isEmpty()) {
      return Optional.of(true);
    }
    Map<String, Boolean> states = new HashMap<>();
    member.incoming.forEach(link -> states.put(link.name(), holds.test(link)));
    String condition =
        member.activity.listed("joinCondition", "targets").stream()
            .map(XmlElement::text)
            .findFirst()
            .orElse(member.activity.value("joinCondition"));
    return condition.isEmpty()
        ? Optional.of(states.containsValue(true))
        : JoinCondition.evaluate(condition, states);
  }

  /** The whole flow, given the run of each of its {@link #steps()}. */
  Run run(Map<Activity, Run> steps, Run nothing) {
    Map<Case, Double> cases = new LinkedHashMap<>();
    int count = decisions.stream().mapToInt(d -> d.options().size()).reduce(1, (a, b) -> a * b);
    for (int code = 0; code < count; code++) {
      Set<Activity> taken = new HashSet<>();
      double probability = 1;
      int rest = code;
      for (Decision decision : decisions) {
        int option = rest % decision.options().size();
        rest /= decision.options().size();
        taken.addAll(decision.options().get(option));
        probability *= decision.probabilities().get(option);
      }
      cases.merge(eliminateDeadPaths(taken), probability, Double::sum);
    }
    List<Run> runs = cases.keySet().stream().map(one -> ordered(one, steps, nothing)).toList();
    return Run.oneOf(runs, List.copyOf(cases.values()));
  }

  private Case eliminateDeadPaths(Set<Activity> taken) {
    BitSet due = new BitSet();
    BitSet running = new BitSet();
    Predicate<Link> holds = l -> running.get(number(l.source())) && taken.contains(l.element());
    for (int event : order) {
      Member member = members.get(event / 2);
      if (event % 2 == 0
          && (member.holder < 0 || running.get(member.holder))
          && (!member.chosen || taken.contains(member.activity))) {
        due.set(event / 2);
        running.set(event / 2, joins(member, holds).orElseThrow());
      }
    }
    return new Case(due, running);
  }

  private Run ordered(Case one, Map<Activity, Run> steps, Run nothing) {
    Map<Integer, Run> work = new HashMap<>();
    for (int number : one.due.stream().toArray()) {
      Activity activity = members.get(number).activity;
      if (one.running.get(number)) {
        work.put(2 * number, steps.getOrDefault(activity, nothing));
      } else if (!activity.inherited("suppressJoinFailure").equals("yes")) {
        work.put(2 * number, nothing.endingAs("joinFailure"));
      }
    }
    work.values().removeIf(Run::isNothing);
    Precedence precedence = new Precedence(order, waits(one.due::get), work, nothing);
    Run run = precedence.run();
    if (precedence.isBound()) {
      odds.warning(
          flow,
          "the links "
              + named(inner)
              + " do not form nested blocks. The plan lets some activities wait longer than they"
              + " must, so the time is an upper bound.");
    }
    return run;
  }
}
