package org.qosbind.internal.runtime.feedback;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.ToDoubleBiFunction;
import org.qosbind.internal.estimate.RunningMean;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.problem.Timing;
import org.qosbind.internal.runtime.realised.Instance;
import org.qosbind.internal.runtime.realised.Standing;

/**
 * What a definition's instances have shown that its plan depends on. Stored as JSON, so its
 * components' names are a format.
 *
 * @param extras by {@link Extra#key}
 * @param rounds by task
 * @param corrections by the key of each {@link Forecast}
 * @param idleWorkers whether so few calls are made that their times cannot be why anything queues
 */
public record Lessons(
    Map<String, RunningMean> extras,
    Map<String, Rounds> rounds,
    Map<String, Correction> corrections,
    boolean idleWorkers) {
  public static final Lessons NONE = new Lessons(Map.of(), Map.of(), Map.of(), false);

  private static final Set<Extra.Kind> PLANNED =
      Set.of(Extra.Kind.STEP, Extra.Kind.QUEUE, Extra.Kind.OVERHEAD);
  private static final String TIME = Attribute.RESPONSE_TIME.name();

  /** A sample counts as at most so many bounds, or one incident would set the policy for days. */
  private static final double LARGEST = 100;

  /** An extra is worth a new plan once it moves by this part of an instance. */
  private static final double LEAST = 0.003;

  private static final double LEAST_MILLIS = 1;
  private static final double STEP_SHIFT = 1.2;
  private static final double QUEUE_SHIFT = 4;

  /** Workers count as idle below the first of these loads, until it exceeds the second. */
  private static final double IDLE = 0.5;

  private static final double BUSY = 0.8;

  /**
   * What new samples are judged by.
   *
   * @param constraints as stated, without budgets
   * @param expected the plan's means, by attribute
   * @param fixed the declared values of steps without candidates
   * @param load how many calls would be open at a time with the slowest candidates; may be NaN
   */
  public record Context(
      List<Constraint> constraints,
      Map<String, Forecast> forecasts,
      Map<String, Double> expected,
      Map<String, Qos> fixed,
      double load,
      long now) {}

  public Lessons absorb(
      Map<Extra, List<Double>> samples,
      Map<String, Rounds> counted,
      long started,
      List<Instance> ended,
      Context context) {
    Map<String, RunningMean> means = new HashMap<>(extras);
    samples.forEach((extra, values) -> means.put(extra.key(), absorb(extra, values, context)));
    Map<String, Rounds> repeats = new HashMap<>(rounds);
    counted.forEach(
        (task, more) -> repeats.put(task, rounds.getOrDefault(task, Rounds.NONE).absorb(more)));
    Map<String, Correction> corrected = new HashMap<>(corrections);
    for (Constraint constraint : context.constraints) {
      double size = Standing.size(constraint);
      var rules =
          new Correction.Rules(
              size,
              Standing.isAvailability(constraint) ? Math.sqrt(size * (1 - size)) : 0,
              constraint.upper());
      correct(
          corrected,
          constraint.name(),
          started,
          ended,
          context,
          rules,
          (instance, planned) -> counted(instance, constraint, planned));
      if (constraint.scope() instanceof Scope.Percent percent) {
        double allowance = 1 - percent.share();
        correct(
            corrected,
            Forecast.missOf(constraint),
            started,
            ended,
            context,
            new Correction.Rules(allowance, Math.sqrt(allowance * percent.share()), true),
            (instance, planned) ->
                instance.breaks(constraint)
                    ? 1
                    : instance.ending() == Instance.Ending.WELL ? 0 : planned);
      }
    }
    boolean idle =
        Double.isNaN(context.load) ? idleWorkers : context.load < (idleWorkers ? BUSY : IDLE);
    return new Lessons(means, repeats, corrected, idle);
  }

  private RunningMean absorb(Extra extra, List<Double> values, Context context) {
    String attribute = extra.attribute();
    double[] bounds =
        context.constraints.stream()
            .filter(c -> c.attribute().name().equals(attribute))
            .mapToDouble(Standing::size)
            .filter(size -> size > 0)
            .sorted()
            .toArray();
    double size =
        bounds.length > 0 ? bounds[0] : Math.abs(context.expected.getOrDefault(attribute, 0.0));
    // A step that always takes longer than that is no incident.
    RunningMean known = extras.getOrDefault(extra.key(), RunningMean.NONE);
    double usual = Double.isNaN(known.mean()) ? Double.POSITIVE_INFINITY : known.mean();
    double most = size > 0 ? LARGEST * Math.max(usual, size) : Double.POSITIVE_INFINITY;
    double declared =
        extra.kind() == Extra.Kind.STEP || extra.kind() == Extra.Kind.CALLED
            ? context.fixed.getOrDefault(extra.element(), Qos.NONE).get(attribute)
            : 0;
    boolean queues = extra.kind() == Extra.Kind.QUEUE || extra.kind() == Extra.Kind.OVERHEAD;
    return known.absorb(
        values.stream().map(value -> Math.max(0, Math.min(most, value))).toList(),
        new RunningMean.Rules(
            // No mean is below 0, so a pause is settled whatever was declared.
            extra.kind() == Extra.Kind.PAUSE
                ? -Double.MAX_VALUE
                : Double.isNaN(declared) ? 0 : declared,
            Math.max(LEAST * size, attribute.equals(TIME) ? LEAST_MILLIS : 0),
            queues ? QUEUE_SHIFT : STEP_SHIFT));
  }

  /** Failing early is no way to keep a bound, so a failed instance counts at least as planned. */
  private static double counted(Instance instance, Constraint constraint, double planned) {
    double value = instance.value(constraint.attribute());
    if (Standing.isAvailability(constraint)) {
      return value;
    }
    boolean early =
        instance.ending() == Instance.Ending.FAILED
            && constraint.excess(value) < constraint.excess(planned);
    return early
        ? planned
        : Math.min(value, LARGEST * Math.max(Standing.size(constraint), Math.abs(planned)));
  }

  private static void correct(
      Map<String, Correction> corrections,
      String key,
      long started,
      List<Instance> ended,
      Context context,
      Correction.Rules rules,
      ToDoubleBiFunction<Instance, Double> value) {
    Forecast forecast = context.forecasts.get(key);
    if (forecast == null) {
      return;
    }
    Correction before = corrections.getOrDefault(key, Correction.NONE);
    List<Double> differences = new ArrayList<>();
    double opened = (double) started;
    for (Instance instance : ended) {
      Double baseline = instance.planned().get(key);
      boolean counts = instance.part().isEmpty() && instance.startedAt() >= before.since();
      opened -= counts ? 1 : 0;
      if (baseline != null && counts && instance.ending() != Instance.Ending.UNFINISHED) {
        differences.add(
            value.applyAsDouble(instance.asAnswered(), baseline + forecast.drift()) - baseline);
      }
    }
    differences.removeIf(difference -> !Double.isFinite(difference));
    corrections.put(key, before.absorb(differences, opened, forecast, rules, context.now));
  }

  /** The settled times, as {@link ProcessModel#problem(Map, Map)} takes them. */
  public Map<String, Timing> times(boolean withSpread) {
    return times(withSpread, (kind, mean) -> PLANNED.contains(kind));
  }

  /** Those that no choice of candidates can shorten. Faster calls free busy workers sooner. */
  public Map<String, Timing> unavoidable(boolean withSpread) {
    Set<Extra.Kind> kinds = idleWorkers ? PLANNED : Set.of(Extra.Kind.STEP, Extra.Kind.ENGINE);
    return times(withSpread, (kind, mean) -> kinds.contains(kind) && !mean.restsOnOutliers());
  }

  private Map<String, Timing> times(
      boolean withSpread, BiPredicate<Extra.Kind, RunningMean> wanted) {
    Map<String, Timing> times = new TreeMap<>();
    extras.forEach(
        (key, mean) -> {
          Extra extra = Extra.parse(key);
          Double millis = mean.settled();
          if (millis != null && wanted.test(extra.kind(), mean)) {
            times.put(
                extra.name(),
                new Timing(millis, withSpread ? mean.spread().spread(millis) : Spread.NONE));
          }
        });
    return times;
  }

  /** The settled values of the called processes that are not steered, by call activity. */
  public Map<String, Qos> calls() {
    Map<String, Qos> calls = new TreeMap<>();
    extras.forEach(
        (key, mean) -> {
          Extra extra = Extra.parse(key);
          Double settled = mean.settled();
          if (extra.kind() == Extra.Kind.CALLED && settled != null) {
            calls.put(
                extra.element(),
                calls
                    .getOrDefault(extra.element(), Qos.NONE)
                    .with(Map.of(extra.attribute(), settled)));
          }
        });
    return calls;
  }

  /** The task's retries as they were counted. */
  public Retries retries(Task task, List<Attribute> attributes) {
    Rounds counted = rounds.get(task.id());
    if (counted == null) {
      return task.retries();
    }
    Map<String, Double> between = new HashMap<>();
    for (Attribute attribute : attributes) {
      Extra extra =
          attribute.equals(Attribute.RESPONSE_TIME)
              ? new Extra(Extra.Kind.PAUSE, task.id())
              : Extra.redone(attribute.name(), task.id());
      Double settled = extras.getOrDefault(extra.key(), RunningMean.NONE).settled();
      if (settled != null) {
        between.put(attribute.name(), settled);
      }
    }
    return counted.applyTo(task.retries(), task.retries().between().with(between));
  }

  /** By how much instances exceed the forecast with this key. */
  public double correction(String key) {
    return corrections.getOrDefault(key, Correction.NONE).applied();
  }

  public boolean isCertain(String key) {
    return corrections.getOrDefault(key, Correction.NONE).certain();
  }
}
