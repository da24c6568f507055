package org.qosbind.internal.planning.repeats;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Course;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/**
 * Rewrites a problem so that the solvers plan its repeats: a task that feels failures gets one
 * candidate for each {@link Course}. One course of each first choice keeps its id. For one use.
 */
public final class Repeats {
  /**
   * A share limit on a candidate with several courses takes a row of the master, which is dense.
   * With more limits than this, such a candidate has only its best course.
   */
  private static final int MOST_LIMITS = 32;

  private final Problem problem;
  private final Reading reading;

  /** For each task of a group, the one of them that runs first. */
  private final Map<String, String> leaders;

  /** By task, for those that choose their own order. */
  private final Map<String, TaskCourses> choosing = new LinkedHashMap<>();

  private final Map<String, Map<String, List<MixedCourse>>> offers = new HashMap<>();

  Repeats(Problem problem, Reading reading) {
    this.problem = problem;
    this.reading = reading;
    leaders = leaders(problem);
    for (Task task : problem.tasks()) {
      if (task.feelsFailures() && leader(task).equals(task.id())) {
        choosing.put(task.id(), new TaskCourses(problem, task));
      }
    }
  }

  /** Whether failures change any task's values. If not, nothing here changes the problem. */
  public static boolean matter(Problem problem) {
    return problem.tasks().stream().anyMatch(Task::feelsFailures);
  }

  /** The problem in which each course is a candidate. Unknown values must have been guessed. */
  public static Problem expand(Problem problem, Reading reading) {
    return matter(problem) ? new Repeats(problem, reading).expand() : problem;
  }

  /** A binding and a group name candidates, not orders. */
  static boolean hasOneOrderEach(Problem problem, Task task) {
    return problem.goals().perInstance() || !group(problem, task).isEmpty();
  }

  static List<String> group(Problem problem, Task task) {
    return problem.goals().rules().groups().values().stream()
        .filter(tasks -> tasks.size() > 1 && tasks.contains(task.id()))
        .findFirst()
        .orElse(List.of());
  }

  private String leader(Task task) {
    return leaders.getOrDefault(task.id(), task.id());
  }

  private static Map<String, String> leaders(Problem problem) {
    List<Node> nodes = problem.composition().nodes();
    List<String> inFlow = new ArrayList<>();
    boolean[] seen = new boolean[nodes.size()];
    Deque<Integer> open = new ArrayDeque<>(List.of(problem.composition().root()));
    while (!open.isEmpty()) {
      int at = open.pop();
      List<Integer> children = seen[at] ? List.of() : nodes.get(at).children();
      seen[at] = true;
      for (int k = children.size() - 1; k >= 0; k--) {
        open.push(children.get(k));
      }
      if (nodes.get(at) instanceof Node.Call call) {
        inFlow.add(call.task());
      }
    }
    Map<String, String> leaders = new HashMap<>();
    for (List<String> group : problem.goals().rules().groups().values()) {
      String first = inFlow.stream().filter(group::contains).findFirst().orElse(group.get(0));
      group.forEach(task -> leaders.put(task, first));
    }
    return leaders;
  }

  /** Finds each task's offers, and with them the ranges that scale the utility. */
  void survey() {
    Prices rough = Prices.ofWeights(problem, Prices::width);
    choosing.forEach((task, courses) -> offers.put(task, courses.offers(rough)));
  }

  /** Empty before the survey. */
  List<MixedCourse> offers(Task task, Candidate first) {
    return offers.getOrDefault(task.id(), Map.of()).getOrDefault(first.id(), List.of());
  }

  private Problem expand() {
    survey();
    Prices weights =
        Prices.ofWeights(
            problem,
            (task, attribute) -> {
              TaskCourses courses = choosing.get(task.id());
              return courses == null ? Prices.width(task, attribute) : courses.width(attribute);
            });
    long limits =
        choosing.values().stream().flatMap(c -> c.open.stream()).filter(Repeats::isLimited).count();
    return rewrite(
        (courses, first) -> {
          Task task = courses.task;
          List<MixedCourse> all = offers(task, first);
          return hasOneOrderEach(problem, task) || (isLimited(first) && limits > MOST_LIMITS)
              ? List.of(best(task, all, weights))
              : all;
        });
  }

  private static boolean isLimited(Candidate candidate) {
    return candidate.minShare() > 0 || candidate.maxShare() < 1;
  }

  private MixedCourse best(Task task, List<MixedCourse> all, Prices weights) {
    Map<String, Double> later = new HashMap<>();
    List<String> group = group(problem, task);
    for (Task peer : group.isEmpty() ? List.<Task>of() : problem.tasks()) {
      if (group.contains(peer.id()) && !peer.id().equals(task.id())) {
        for (Candidate c : peer.candidates()) {
          later.merge(c.id(), loss(weights, a -> c.qos().get(a.name())), Double::sum);
        }
      }
    }
    Comparator<MixedCourse> order =
        Comparator.comparingDouble(
            course -> loss(weights, course::mean) + (later.isEmpty() ? 0 : mean(later, course)));
    Constraint favoured = reading.favoured();
    if (favoured != null) {
      boolean worst = Reading.feelsFailures(favoured) && !reading.lenient().contains(favoured);
      // As floats, so that rounding does not decide between equals.
      order =
          Comparator.<MixedCourse>comparingDouble(
                  course ->
                      (float)
                          favoured.excess(
                              worst ? course.worst(favoured) : course.mean(favoured.attribute())))
              .thenComparing(order);
    }
    return Collections.min(all, order);
  }

  private static double loss(Prices prices, ToDoubleFunction<Attribute> natural) {
    return prices.of(a -> a.aggregation().linear(natural.applyAsDouble(a)));
  }

  /** The mean of a value of whoever answers. */
  private static double mean(Map<String, Double> byCandidate, MixedCourse course) {
    double sum = 0;
    double total = 0;
    for (Map.Entry<String, Double> answer : course.answers().entrySet()) {
      sum += answer.getValue() * byCandidate.getOrDefault(answer.getKey(), 0.0);
      total += answer.getValue();
    }
    return total > 0 ? sum / total : 0;
  }

  /** The problem with these courses for each first choice. A group's later tasks follow them. */
  Problem rewrite(BiFunction<TaskCourses, Candidate, List<MixedCourse>> chosen) {
    Map<String, Task> rewritten = new HashMap<>();
    Map<List<String>, MixedCourse> leading = new HashMap<>();
    for (TaskCourses courses : choosing.values()) {
      List<Candidate> candidates = new ArrayList<>();
      for (Candidate first : courses.task.candidates()) {
        List<MixedCourse> all = chosen.apply(courses, first);
        leading.put(List.of(courses.task.id(), first.id()), all.get(0));
        for (int k = 0; k < all.size(); k++) {
          Candidate one =
              courses.candidate(k == 0 ? first.id() : first.id() + "\n" + k, all.get(k), reading);
          candidates.add(all.size() == 1 ? one : one.withShares(0, 1));
        }
      }
      rewritten.put(courses.task.id(), new Task(courses.task.id(), candidates));
    }
    return problem.mapTasks(
        task -> {
          String leader = leader(task);
          if (leader.equals(task.id()) || !(task.feelsFailures() || choosing.containsKey(leader))) {
            return rewritten.getOrDefault(task.id(), task);
          }
          TaskCourses courses = new TaskCourses(problem, task);
          List<Candidate> candidates = new ArrayList<>();
          for (Candidate first : task.candidates()) {
            MixedCourse led = leading.get(List.of(leader, first.id()));
            MixedCourse course = courses.following(first, led == null ? Map.of() : led.answers());
            candidates.add(courses.candidate(first.id(), course, reading));
          }
          return new Task(task.id(), candidates);
        });
  }
}
