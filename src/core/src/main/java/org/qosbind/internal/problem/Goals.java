package org.qosbind.internal.problem;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What users want of a process.
 *
 * @param attributes all that are known: the built-in ones and the process's own
 * @param weights at least 0 and not all 0; the planner scales them to sum to 1
 */
public record Goals(
    List<Attribute> attributes,
    Map<Attribute, Double> weights,
    List<Constraint> constraints,
    Objective objective,
    ContractTerms rules) {

  /** What the utility averages over. */
  public enum Objective {
    /** Instances, with routes weighted by their probability. */
    EXPECTED,
    /** Paths through the process, all counting the same. */
    PATHS
  }

  public Goals {
    attributes = List.copyOf(attributes);
    weights = Collections.unmodifiableMap(new LinkedHashMap<>(weights));
    constraints = List.copyOf(constraints);
  }

  public Goals(
      List<Attribute> attributes,
      Map<Attribute, Double> weights,
      List<Constraint> constraints,
      Objective objective) {
    this(attributes, weights, constraints, objective, ContractTerms.NONE);
  }

  public Goals withRules(ContractTerms changed) {
    return new Goals(attributes, weights, constraints, objective, changed);
  }

  public Goals withConstraints(List<Constraint> changed) {
    return new Goals(attributes, weights, changed, objective, rules);
  }

  public Goals withWeights(Map<Attribute, Double> changed) {
    return new Goals(attributes, changed, constraints, objective, rules);
  }

  /** Whether the attribute is weighted or constrained. */
  public boolean uses(Attribute attribute) {
    return weights.getOrDefault(attribute, 0.0) > 0
        || constraints.stream().anyMatch(c -> c.attribute().equals(attribute));
  }

  /** Whether some constraint is a promise about single instances. */
  public boolean perInstance() {
    return constraints.stream().anyMatch(Constraint::perInstance);
  }
}
