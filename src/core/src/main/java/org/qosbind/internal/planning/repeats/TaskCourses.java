package org.qosbind.internal.planning.repeats;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.planning.repeats.MixedCourse.Way;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Course;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Task;

/** Makes the courses of one task, and the candidates that stand for them. Not thread-safe. */
final class TaskCourses {
  final Task task;

  /** The candidates that can be fallbacks: those that are not closed, and that its group shares. */
  final List<Candidate> open;

  private final Problem problem;
  private final Map<Attribute, DoubleSummaryStatistics> ranges = new HashMap<>();

  TaskCourses(Problem problem, Task task) {
    this.problem = problem;
    this.task = task;
    List<Candidate> usable = new ArrayList<>(task.candidates());
    usable.removeIf(candidate -> candidate.maxShare() == 0);
    List<String> group = Repeats.group(problem, task);
    for (Task peer : group.isEmpty() ? List.<Task>of() : problem.tasks()) {
      if (group.contains(peer.id())) {
        Set<String> ids = new HashSet<>(peer.candidateIds());
        usable.removeIf(candidate -> !ids.contains(candidate.id()));
      }
    }
    open = List.copyOf(usable);
  }

  /** The courses worth offering, by first choice. Their means make the task's ranges. */
  Map<String, List<MixedCourse>> offers(Prices weights) {
    ContractTerms rules = problem.goals().rules();
    Set<String> scarce = new HashSet<>();
    rules.capacities().stream()
        .filter(capacity -> capacity.tasks().contains(task.id()))
        .forEach(capacity -> scarce.add(capacity.candidate()));
    open.stream().filter(c -> c.maxShare() < 1).forEach(c -> scarce.add(c.id()));
    boolean anyFirst =
        Repeats.hasOneOrderEach(problem, task)
            || !scarce.isEmpty()
            || rules.eligibility().containsKey(task.id());
    List<List<Candidate>> orders =
        open.isEmpty()
            ? List.of()
            : new Orders(open, task.retries())
                .find(problem.goals(), weights, anyFirst, c -> scarce.contains(c.id()));
    Map<String, List<MixedCourse>> offers = new HashMap<>();
    for (List<Candidate> order : orders) {
      offers.computeIfAbsent(order.get(0).id(), id -> new ArrayList<>()).add(ranged(of(order)));
    }
    for (Candidate candidate : task.candidates()) {
      if (!offers.containsKey(candidate.id())) {
        List<Candidate> order = new ArrayList<>(List.of(candidate));
        order.addAll(orders.isEmpty() ? open : orders.get(0));
        offers.put(candidate.id(), List.of(of(order)));
      }
    }
    return offers;
  }

  private MixedCourse ranged(MixedCourse course) {
    for (Attribute attribute : problem.goals().attributes()) {
      double mean = problem.goals().uses(attribute) ? course.mean(attribute) : Double.NaN;
      if (!Double.isNaN(mean)) {
        ranges.computeIfAbsent(attribute, key -> new DoubleSummaryStatistics()).accept(mean);
      }
    }
    return course;
  }

  /** How far the means of its offers lie apart, on the linear scale. */
  double width(Attribute attribute) {
    DoubleSummaryStatistics range = ranges.get(attribute);
    return range == null ? 0 : Prices.width(range, attribute);
  }

  MixedCourse of(List<Candidate> order) {
    return course(order.get(0), task.retries().any() ? order : List.of(), ways(order, 1));
  }

  MixedCourse course(Candidate first, List<Candidate> order, List<Way> ways) {
    return new MixedCourse(first, order, ways, ranges);
  }

  /**
   * One for each case in which the first choice is eligible, without the fallbacks that are not.
   */
  List<Way> ways(List<Candidate> order, double weight) {
    ContractTerms.Eligibility rule = problem.goals().rules().eligibility().get(task.id());
    List<Way> ways = new ArrayList<>();
    double total = 0;
    if (rule != null) {
      for (ContractTerms.Case each : rule.cases()) {
        List<Candidate> left = new ArrayList<>(order);
        left.removeIf(
            c -> rule.conditional().contains(c.id()) && !each.eligible().contains(c.id()));
        if (each.share() > 0 && left.contains(order.get(0))) {
          ways.add(new Way(each.share(), new Attempts(left, task.retries())));
          total += each.share();
        }
      }
    }
    double scale = weight / total;
    return ways.isEmpty()
        ? List.of(new Way(weight, new Attempts(order, task.retries())))
        : ways.stream().map(way -> new Way(scale * way.weight(), way.attempts())).toList();
  }

  /**
   * For a later task of a group, which stays with whoever answered the group's first task.
   *
   * @param answers by candidate, in proportion to the chance of that
   */
  MixedCourse following(Candidate first, Map<String, Double> answers) {
    Way own = new Way(1, new Attempts(List.of(first), task.retries()));
    MixedCourse alone = ranged(course(first, List.of(), List.of(own)));
    List<Way> ways = new ArrayList<>();
    for (Candidate candidate : task.candidates()) {
      double chance = answers.getOrDefault(candidate.id(), 0.0);
      if (chance > 0) {
        ways.add(new Way(chance, new Attempts(List.of(candidate), task.retries())));
      }
    }
    return ways.isEmpty() ? alone : course(first, List.of(), ways);
  }

  /** The course as a candidate with its first choice's share limits. */
  Candidate candidate(String id, MixedCourse course, Reading reading) {
    Candidate first = course.first();
    Map<String, Double> values = new HashMap<>();
    for (Attribute attribute : problem.goals().attributes()) {
      double mean = course.mean(attribute);
      DoubleSummaryStatistics range = ranges.get(attribute);
      if (first.maxShare() == 0 && range != null && attribute.equals(Attribute.AVAILABILITY)) {
        // One attempt more than any open course has must not become the utility's best.
        mean = Math.min(mean, range.getMax());
      }
      values.put(attribute.name(), mean);
    }
    for (Constraint always : problem.goals().constraints()) {
      if (Reading.feelsFailures(always)) {
        boolean lenient =
            reading.lenient().stream().map(Course::worst).anyMatch(Course.worst(always)::equals);
        values.put(
            Course.worst(always),
            lenient ? first.qos().get(always.attribute().name()) : course.worst(always));
      }
    }
    values.values().removeIf(value -> !Double.isFinite(value));
    return new Candidate(
        id,
        first.endpoint(),
        Qos.of(values),
        first.minShare(),
        first.maxShare(),
        Spread.NONE,
        course);
  }
}
