package org.qosbind.internal.model;

import static org.qosbind.internal.model.text.Text.quote;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Annotation;
import org.qosbind.internal.model.annotation.Attributes;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.annotation.Notation;
import org.qosbind.internal.model.annotation.Quantities;
import org.qosbind.internal.model.text.Durations;
import org.qosbind.internal.model.text.Mistake;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Scope;

/** Reads what users want of a process. What has a mistake is noted and left out. */
final class GoalsReader {
  private static final Pattern CONSTRAINT =
      Pattern.compile("(?i)([^ <>=]++(?: %| percentile)?) ([^ <>=]++) ?([<>]=?) ?(.*)");

  /** Such as p95(responseTime), which is read without its brackets. */
  private static final Pattern FUNCTION =
      Pattern.compile("^([^ <>=(]++)\\(([^ <>=)]++)\\)(?= ?[<>])");

  private static final Pattern PERCENTILE =
      Pattern.compile("p([\\d.,]++)|([\\d.,]++)(?:st|nd|rd|th)(?: percentile)?");
  private static final Map<String, String> OTHER_SCOPES =
      Map.of("average", "mean", "avg", "mean", "median", "50%");
  private static final Map<String, Scope> SCOPES =
      Map.of(
          "mean",
          Scope.MEAN,
          "route",
          Scope.ROUTE,
          "always",
          Scope.ALWAYS,
          "total",
          new Scope.Total(ChronoUnit.MONTHS, 0));
  private static final Pattern PERIODIC =
      Pattern.compile("(?i)(.*?)(?:(?: per | an? | each | ?/ ?)([^ /]++)| (hourly|daily|monthly))");
  private static final Pattern SHARED = Pattern.compile("(?i)(.*?) in(?: (.*))?");
  private static final Pattern BUDGET_NAME = Pattern.compile("[\\p{L}\\p{N}_.-]++");
  private static final Map<String, String> PERIOD_WORDS =
      Map.of("h", "hour", "d", "day", "month", "month");
  private static final Map<String, ChronoUnit> PERIODS =
      Map.of("hour", ChronoUnit.HOURS, "day", ChronoUnit.DAYS, "month", ChronoUnit.MONTHS);

  /** A monthly budget is planned for the longest month, so that it holds in all. */
  private static final Duration LONGEST_MONTH = Duration.ofDays(31);

  private static final Map<String, Goals.Objective> OBJECTIVES =
      Map.of("expected", Goals.Objective.EXPECTED, "paths", Goals.Objective.PATHS);

  private final Annotated process;
  private final Attributes attributes;
  private final Notation notation;
  private final List<CandidateDraft> candidates;

  /** Instances per second; 0 if none is declared. */
  private final double arrivalRate;

  GoalsReader(
      Annotated process,
      Attributes attributes,
      Notation notation,
      List<CandidateDraft> candidates,
      @Nullable Double arrivalRate) {
    this.arrivalRate = Objects.requireNonNullElse(arrivalRate, 0.0);
    this.process = process;
    this.attributes = attributes;
    this.notation = notation;
    this.candidates = candidates;
  }

  Goals read() {
    boolean weighted = !process.all(Key.WEIGHT).isEmpty() || process.refused().contains(Key.WEIGHT);
    Map<Attribute, Double> weights = weighted ? statedWeights() : defaultWeights();
    List<Constraint> constraints =
        process.all(Key.CONSTRAINT).stream()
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
          attributes.find(attributes.spelt(annotation.name()), annotation.location());
      Optional<Double> weight =
          annotation.location().attempt(() -> Quantities.weight(annotation.value()));
      if (attribute.isPresent() && weight.isPresent()) {
        weights.put(attribute.get(), weight.get());
      }
    }
    boolean allRead = weights.size() == stated.size() && !process.refused().contains(Key.WEIGHT);
    if (allRead && weights.values().stream().allMatch(weight -> weight == 0)) {
      stated
          .get(0)
          .location()
          .error("all weights are 0. Give at least one attribute a weight above 0.");
    }
    return weights;
  }

  private Map<Attribute, Double> defaultWeights() {
    // A column that is only inferred to be an attribute may not be meant to count.
    List<Attribute> named =
        attributes.all().stream()
            .filter(attribute -> candidates.stream().anyMatch(c -> c.names(attribute)))
            .toList();
    List<Attribute> inferred =
        attributes.all().stream()
            .filter(attribute -> !named.contains(attribute) && !candidates.isEmpty())
            .filter(attribute -> candidates.stream().allMatch(c -> c.declares(attribute)))
            .toList();
    List<Attribute> declared = named.isEmpty() ? inferred : named;
    for (Attribute attribute : named.isEmpty() ? List.<Attribute>of() : inferred) {
      String cause =
          "%s has another heading in the catalog, so it is not weighted. To weigh it, rename the column or set qos.weight.%s.";
      notation.warn(process.location(), cause.formatted(attribute.name(), attribute.name()));
    }
    List<Attribute> weighted =
        declared.isEmpty() ? List.of(Attribute.RESPONSE_TIME, Attribute.AVAILABILITY) : declared;
    Map<Attribute, Double> weights = new LinkedHashMap<>();
    weighted.forEach(attribute -> weights.put(attribute, 1.0 / weighted.size()));
    return weights;
  }

  private Optional<Constraint> constraint(Annotation stated) {
    SourceLocation location = stated.location();
    String text = stated.value().replaceAll("[≤⩽≦]|< =|=<", "<=").replaceAll("[≥⩾≧]|> =|=>", ">=");
    Matcher parts = CONSTRAINT.matcher(FUNCTION.matcher(text).replaceFirst("$1 $2"));
    if (!parts.matches()) {
      location.error(
          quote(stated.value())
              + " is no constraint. Write <scope> <attribute> <= <value>, or >=,"
              + " such as 'mean cost <= 0.02'.");
      return Optional.empty();
    }
    String name = attributes.spelt(parts.group(2));
    Matcher shared = SHARED.matcher(parts.group(4));
    String limit = shared.matches() ? shared.group(1) : parts.group(4);
    String budget = shared.matches() ? Objects.requireNonNullElse(shared.group(2), "") : null;
    Matcher periodic = PERIODIC.matcher(limit);
    // The period of a throughput is its unit.
    boolean split = !name.equals(Attribute.THROUGHPUT.name()) && periodic.matches();
    String period = split ? Objects.requireNonNullElse(periodic.group(2), periodic.group(3)) : "";
    String amount = split ? periodic.group(1) : limit;
    Optional<Scope> scope = location.attempt(() -> in(budget, over(period, scope(parts.group(1)))));
    Optional<Attribute> attribute = attributes.find(name, location);
    Optional<Double> bound =
        attribute.flatMap(
            of ->
                split
                    ? notation.total(of, amount, location)
                    : notation.bound(of, amount, location));
    if (scope.isEmpty() || attribute.isEmpty() || bound.isEmpty()) {
      return Optional.empty();
    }
    String sign = parts.group(3);
    boolean upper = sign.startsWith("<");
    boolean perInstance = scope.get().equals(Scope.ALWAYS) || scope.get() instanceof Scope.Percent;
    if (perInstance && !sign.endsWith("=")) {
      notation.warn(
          location,
          "'%s' is read as '%s=', so an instance may be exactly at the bound."
              .formatted(sign, sign));
    }
    if (!upper && PERCENTILE.matcher(Text.lower(parts.group(1))).matches()) {
      notation.warn(
          location,
          "this is read as: %s of the instances reach the bound.".formatted(spelt(parts.group(1))));
    }
    return Optional.of(
        new Constraint(stated.name(), scope.get(), attribute.get(), upper, bound.get()));
  }

  /** Gives a total its period, which is empty where the constraint names none. */
  private Scope over(String period, Scope scope) {
    if (!(scope instanceof Scope.Total)) {
      if (!period.isEmpty()) {
        throw new Mistake("only the scope 'total' has a period. Write total, or leave it out.");
      }
      return scope;
    }
    if (period.isEmpty()) {
      throw new Mistake("a total needs a period. End it in 'per hour', 'per day' or 'per month'.");
    }
    ChronoUnit unit =
        Spelling.keyword(
            PERIOD_WORDS.getOrDefault(Durations.symbol(Text.lower(period)), period),
            "period",
            PERIODS);
    Duration length = unit == ChronoUnit.MONTHS ? LONGEST_MONTH : unit.getDuration();
    return new Scope.Total(unit, arrivalRate * (double) length.toSeconds());
  }

  /** Gives a total the name under which it is shared, which is null where it has none. */
  private static Scope in(@Nullable String budget, Scope scope) {
    if (budget == null) {
      return scope;
    }
    if (!(scope instanceof Scope.Total total)) {
      throw new Mistake(
          "only the scope 'total' can be in a budget. Write total, or leave out 'in'.");
    }
    if (!BUDGET_NAME.matcher(budget).matches()) {
      throw new Mistake(
          "a budget's name is one word of letters, digits, '_', '.' and '-', and comes last, as in 'total cost <= 500 per month in messaging'.");
    }
    return new Scope.Total(total.period(), total.instances(), Text.lower(budget));
  }

  /** A scope as the manual spells it: 95% for p95, and 99.9% for p999. */
  private static String spelt(String scope) {
    Matcher percentile = PERCENTILE.matcher(Text.lower(scope));
    if (!percentile.matches()) {
      return OTHER_SCOPES.getOrDefault(Text.lower(scope), scope);
    }
    String number = Objects.requireNonNullElse(percentile.group(1), percentile.group(2));
    return number.replaceFirst("^99(\\d++)$", "99.$1") + "%";
  }

  private static Scope scope(String written) {
    String text = spelt(written);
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
