package org.qosbind.internal.planning.repeats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** What a given policy does under a problem that it need not have been planned for. */
public final class Followed {
  private Followed() {}

  /**
   * The problem with the same candidates, each with the values of the chains that it starts. A
   * problem that this has returned stays as it is.
   */
  public static Problem problem(Problem problem, Policy policy) {
    return problem(problem, policy, Reading.STRICT, false);
  }

  /**
   * The same. With {@code scaled}, it also has the planner's scale of utility, which takes time.
   */
  public static Problem problem(Problem problem, Policy policy, Reading reading, boolean scaled) {
    if (!Repeats.matter(problem)) {
      return problem;
    }
    Repeats repeats = new Repeats(problem, reading);
    if (scaled) {
      repeats.survey();
    }
    Prices weights = Prices.ofWeights(problem, Prices::width);
    Map<String, List<Candidate>> usual = new LinkedHashMap<>();
    return repeats.rewrite(
        (courses, first) -> {
          String task = courses.task.id();
          List<MixedCourse> offers = repeats.offers(courses.task, first);
          if (!offers.isEmpty() && policy.share(task, first.id()) == 0) {
            // An order that the planner never offers could stretch the scale.
            return offers.subList(0, 1);
          }
          List<Candidate> rest =
              usual.computeIfAbsent(task, id -> usual(courses.open, policy.of(id), weights));
          List<MixedCourse.Way> ways = new ArrayList<>();
          for (Policy.Chain chain : policy.chains().getOrDefault(task, List.of())) {
            if (chain.share() > 0 && chain.order().indexOf(first.id()) == 0) {
              ways.addAll(courses.ways(order(first, chain.order(), rest), chain.share()));
            }
          }
          if (ways.isEmpty()) {
            ways.addAll(courses.ways(order(first, List.of(), rest), 1));
          }
          return List.of(courses.course(first, List.of(), ways));
        });
  }

  /** Without a chain, picks go by the shares, and then by the weights. */
  private static List<Candidate> usual(
      List<Candidate> open, Map<String, Double> shares, Prices weights) {
    return open.stream()
        .sorted(
            Comparator.<Candidate>comparingDouble(c -> -shares.getOrDefault(c.id(), 0.0))
                .thenComparingDouble(
                    c -> weights.of(a -> a.aggregation().linear(c.qos().get(a.name())))))
        .toList();
  }

  /** Open candidates that the chain does not know come last. */
  private static List<Candidate> order(Candidate first, List<String> chain, List<Candidate> usual) {
    List<Candidate> order = new ArrayList<>(usual);
    order.removeIf(c -> c.id().equals(first.id()));
    order.sort(
        Comparator.comparingInt(
            c -> chain.contains(c.id()) ? chain.indexOf(c.id()) : chain.size()));
    order.add(0, first);
    return order;
  }

  /**
   * The policy without the candidates that are closed or gone. As in picks, their calls go to the
   * others in proportion, or to the best by the weights if no other has a share.
   */
  public static Policy policy(Problem problem, Policy policy) {
    Prices weights = Prices.ofWeights(problem, Prices::width);
    Map<String, Map<String, Double>> shares = new LinkedHashMap<>();
    Map<String, List<String>> usable = new LinkedHashMap<>();
    for (Task task : problem.tasks()) {
      List<Candidate> open = task.candidates().stream().filter(c -> c.maxShare() > 0).toList();
      Map<String, Double> given = policy.of(task.id());
      List<String> ids =
          usual(open.isEmpty() ? task.candidates() : open, given, weights).stream()
              .map(Candidate::id)
              .toList();
      Map<String, Double> kept = new LinkedHashMap<>(given);
      kept.keySet().retainAll(ids);
      double total = kept.values().stream().mapToDouble(share -> share).sum();
      if (Math.abs(total - 1) > 1e-9) {
        kept.replaceAll((id, share) -> share / total);
      }
      shares.put(task.id(), total > 0 ? kept : Map.of(ids.get(0), 1.0));
      usable.put(task.id(), ids);
    }
    List<Policy.Binding> bindings = new ArrayList<>();
    for (Policy.Binding binding : policy.bindings()) {
      Map<String, String> choice = new LinkedHashMap<>();
      usable.forEach(
          (task, ids) -> {
            String own = binding.choice().getOrDefault(task, "");
            choice.put(task, ids.contains(own) ? own : ids.get(0));
          });
      bindings.add(new Policy.Binding(binding.share(), choice));
    }
    return new Policy(shares, bindings, policy.chains());
  }
}
