package org.qosbind.internal.model;

import static org.qosbind.internal.model.Text.quote;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Scope;

/** Reads what users want of a process. What has a mistake is noted and left out. */
final class GoalsReader {
  private static final Pattern CONSTRAINT =
      Pattern.compile("([^ <>=]++(?: %)?) ([^ <>=]++) ?([<>]=) ?(.*)");
  private static final Map<String, Scope> SCOPES =
      Map.of("mean", Scope.MEAN, "route", Scope.ROUTE, "always", Scope.ALWAYS);
  private static final Map<String, Goals.Objective> OBJECTIVES =
      Map.of("expected", Goals.Objective.EXPECTED, "paths", Goals.Objective.PATHS);

  private final Annotated process;
  private final Attributes attributes;
  private final List<CandidateDraft> candidates;

  GoalsReader(Annotated process, Attributes attributes, List<CandidateDraft> candidates) {
    this.process = process;
    this.attributes = attributes;
    this.candidates = candidates;
  }

  Goals read() {
    boolean weighted = !process.all(Key.WEIGHT).isEmpty() || process.refused().contains(Key.WEIGHT);
    Map<Attribute, Double> weights = weighted ? statedWeights() : defaultWeights();
    List<Constraint> constraints =
        process.atMost(Limits.CONSTRAINTS, Key.CONSTRAINT).stream()
            .flatMap(stated -> constraint(stated).stream())
            .toList();
    Goals.Objective objective =
        process
            .value(Key.OBJECTIVE, text -> Spelling.keyword(text, "objective", OBJECTIVES))
            .orElse(Goals.Objective.EXPECTED);
    Goals goals = new Goals(attributes.all(), weights, constraints, objective);
    for (Attribute attribute : attributes.all()) {
      if (goals.uses(attribute) && !attribute.measurable()) {
        String reason =
            weighted || constraints.stream().anyMatch(c -> c.attribute().equals(attribute))
                ? "Every candidate needs it, because it is weighted or constrained."
                : "Without a qos.weight, all that any candidate declares is weighted, so all need it.";
        candidates.forEach(candidate -> candidate.require(attribute, reason));
      }
    }
    return goals;
  }

  private Map<Attribute, Double> statedWeights() {
    List<Annotation> stated = process.all(Key.WEIGHT);
    Map<Attribute, Double> weights = new LinkedHashMap<>();
    for (Annotation annotation : stated) {
      Optional<Attribute> attribute =
          attributes.find(attributes.spelt(annotation.name()), annotation.place());
      Optional<Double> weight =
          annotation.place().attempt(() -> Quantities.weight(annotation.value()));
      if (attribute.isPresent() && weight.isPresent()) {
        weights.put(attribute.get(), weight.get());
      }
    }
    boolean allRead = weights.size() == stated.size() && !process.refused().contains(Key.WEIGHT);
    if (allRead && weights.values().stream().allMatch(weight -> weight == 0)) {
      stated
          .get(0)
          .place()
          .error("all weights are 0. Give at least one attribute a weight above 0.");
    }
    return weights;
  }

  private Map<Attribute, Double> defaultWeights() {
    List<Attribute> declared =
        attributes.all().stream()
            .filter(attribute -> candidates.stream().anyMatch(c -> c.declares(attribute)))
            .toList();
    List<Attribute> weighted =
        declared.isEmpty() ? List.of(Attribute.RESPONSE_TIME, Attribute.AVAILABILITY) : declared;
    Map<Attribute, Double> weights = new LinkedHashMap<>();
    weighted.forEach(attribute -> weights.put(attribute, 1.0 / weighted.size()));
    return weights;
  }

  private Optional<Constraint> constraint(Annotation stated) {
    Place place = stated.place();
    Matcher parts =
        CONSTRAINT.matcher(
            stated.value().replaceAll("[≤⩽≦]|< =|=<", "<=").replaceAll("[≥⩾≧]|> =|=>", ">="));
    if (!parts.matches()) {
      place.error(
          quote(stated.value())
              + " is no constraint. Write <scope> <attribute> <= <value>, or >=,"
              + " such as 'mean cost <= 0.02'.");
      return Optional.empty();
    }
    if (Unsupported.refusedScope(parts.group(1), place)) {
      return Optional.empty();
    }
    Optional<Scope> scope = place.attempt(() -> scope(parts.group(1)));
    Optional<Attribute> attribute = attributes.find(attributes.spelt(parts.group(2)), place);
    Optional<Double> bound =
        attribute.flatMap(of -> place.attempt(() -> Quantities.of(of, parts.group(4))));
    if (scope.isEmpty() || attribute.isEmpty() || bound.isEmpty()) {
      return Optional.empty();
    }
    boolean upper = parts.group(3).equals("<=");
    return Optional.of(
        new Constraint(stated.name(), scope.get(), attribute.get(), upper, bound.get()));
  }

  private static Scope scope(String text) {
    if (!text.endsWith("%")) {
      return Spelling.keyword(text, "scope", SCOPES);
    }
    double share = Quantities.fraction("the share of instances", text);
    if (share == 0) {
      throw new Mistake("a promise for 0% of the instances says nothing. Write one such as 99%.");
    }
    return share == 1 ? Scope.ALWAYS : new Scope.Percent(share);
  }
}
