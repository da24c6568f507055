package org.qosbind.internal.planning;

import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

/** Writes small problems by hand. */
public final class Problems {
  public static final Candidate FAST = candidate("fast", 3, 50);
  public static final Candidate SLOW = candidate("slow", 1, 150);

  private final Composition.Builder parts = Composition.builder();
  private final List<Task> tasks = new ArrayList<>();
  private final Map<Attribute, Double> weights = new LinkedHashMap<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private Goals.Objective objective = Goals.Objective.EXPECTED;

  public static Candidate candidate(String id, double cost, double millis) {
    return new Candidate(id, id, Qos.of(Map.of(COST.name(), cost, RESPONSE_TIME.name(), millis)));
  }

  public static Candidate candidate(String id, Map<String, Double> values) {
    return new Candidate(id, id, Qos.of(values));
  }

  public int task(String id, Candidate... candidates) {
    tasks.add(new Task(id, candidates.length == 0 ? List.of(FAST, SLOW) : List.of(candidates)));
    return parts.add(new Node.Call(id));
  }

  public int task(String id, Retries retries, Candidate... candidates) {
    tasks.add(new Task(id, List.of(candidates), retries));
    return parts.add(new Node.Call(id));
  }

  public int add(Node node) {
    return parts.add(node);
  }

  public int seq(int... children) {
    return parts.add(new Node.Seq(Arrays.stream(children).boxed().toList()));
  }

  public int and(int... children) {
    return parts.add(new Node.And(Arrays.stream(children).boxed().toList()));
  }

  public int xor(double probability, int first, int second) {
    return parts.add(new Node.Xor(List.of(first, second), List.of(probability, 1 - probability)));
  }

  public Problems weigh(Attribute attribute, double weight) {
    weights.put(attribute, weight);
    return this;
  }

  public Problems atMost(String name, Scope scope, Attribute attribute, double bound) {
    constraints.add(new Constraint(name, scope, attribute, true, bound));
    return this;
  }

  public Problems atLeast(String name, Scope scope, Attribute attribute, double bound) {
    constraints.add(new Constraint(name, scope, attribute, false, bound));
    return this;
  }

  public Problems overPaths() {
    objective = Goals.Objective.PATHS;
    return this;
  }

  public Problem problem(int root) {
    return new Problem(
        parts.build(root), tasks, new Goals(Attribute.BUILT_IN, weights, constraints, objective));
  }

  public Plan.Solved solve(int root) {
    return (Plan.Solved) Planner.plan(problem(root));
  }
}
