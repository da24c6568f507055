package org.qosbind.internal.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Problem;

/**
 * What can be spent of one attribute: by an instance, or by all that are expected.
 *
 * @param least under the cheapest policy that the other rules allow
 * @param most under the policy that no shared budget binds
 */
public record SpendingRange(double least, double most) {
  public static final SpendingRange NONE = new SpendingRange(0, 0);

  public SpendingRange {
    most = Math.max(least, most);
  }

  /** The problem whose optimum spends least. Less is better here, whatever the model says. */
  public static Problem cheapest(String name, Problem problem) {
    Goals goals = problem.goals();
    Function<Attribute, Attribute> turned =
        a -> a.name().equals(name) ? new Attribute(name, a.aggregation(), false) : a;
    List<Attribute> attributes = goals.attributes().stream().map(turned).toList();
    Attribute spent =
        attributes.stream().filter(a -> a.name().equals(name)).findAny().orElseThrow();
    List<Constraint> constraints = new ArrayList<>();
    for (Constraint c : goals.constraints()) {
      constraints.add(c.withAttribute(turned.apply(c.attribute())));
    }
    return problem.withGoals(
        new Goals(
            attributes, Map.of(spent, 1.0), constraints, Goals.Objective.EXPECTED, goals.rules()));
  }

  public SpendingRange plus(SpendingRange other) {
    return new SpendingRange(least + other.least, most + other.most);
  }

  public SpendingRange times(double instances) {
    return new SpendingRange(instances * least, instances * most);
  }

  public double width() {
    return most - least;
  }

  /** How far an amount reaches, from 0 at the least to 1 at the most. */
  public double level(double amount) {
    return amount >= most ? 1 : amount <= least ? 0 : (amount - least) / width();
  }

  public double at(double level) {
    return least + level * width();
  }

  /**
   * What the others take of an amount that they share with this one. All go equally far from their
   * least to their most.
   */
  public double leftTo(SpendingRange others, double amount) {
    return others.at(plus(others).level(amount));
  }
}
