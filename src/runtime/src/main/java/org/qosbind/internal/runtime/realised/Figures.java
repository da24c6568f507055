package org.qosbind.internal.runtime.realised;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Scope;

/**
 * Some instances as one constraint sees them. An unfinished one counts only if it is already beyond
 * the bound, so that it cannot improve a figure. Stored as JSON, so its components' names are a
 * format.
 *
 * @param late the values so far of those unfinished ones
 * @param misses how many of both kinds are beyond the bound
 * @param worst the greatest excess over the bound; null without an instance
 * @param values only for a percentage
 * @param routes only for the scope route: the commonest, by {@link Instance#route}
 */
record Figures(
    Moments ended,
    Moments late,
    double misses,
    @Nullable Double worst,
    Quantiles values,
    Map<Long, Moments> routes) {
  static final Figures NONE =
      new Figures(Moments.NONE, Moments.NONE, 0, null, Quantiles.NONE, Map.of());

  private static final int MOST_ROUTES = 32;

  /** Each instance stands for {@code weight} of its kind. */
  static Figures of(Constraint constraint, List<Instance> instances, double weight) {
    Moments ended = Moments.NONE;
    Moments late = Moments.NONE;
    int misses = 0;
    DoubleStream.Builder counted = DoubleStream.builder();
    Map<Long, Moments> routes = new HashMap<>();
    for (Instance instance : instances) {
      double value = instance.value(constraint.attribute());
      boolean finished = instance.ending() != Instance.Ending.UNFINISHED;
      boolean breaks = instance.breaks(constraint);
      if (!instance.part().equals(constraint.part())
          || !Double.isFinite(value)
          || !(finished || breaks)) {
        continue;
      }
      counted.add(value);
      misses += breaks ? 1 : 0;
      ended = finished ? ended.plus(value) : ended;
      late = finished ? late : late.plus(value);
      if (finished && constraint.scope() instanceof Scope.Route) {
        routes.merge(instance.route(), Moments.NONE.plus(value), Moments::plus);
      }
    }
    double[] all = counted.build().toArray();
    return new Figures(
        ended.times(weight),
        late.times(weight),
        misses * weight,
        Arrays.stream(all).map(constraint::excess).boxed().max(Double::compare).orElse(null),
        constraint.scope() instanceof Scope.Percent ? Quantiles.of(all, weight) : Quantiles.NONE,
        routes);
  }

  Figures plus(Figures other) {
    Map<Long, Moments> commonest =
        Block.merged(routes, other.routes, Moments::plus).entrySet().stream()
            .sorted(Comparator.comparingDouble(route -> -route.getValue().count()))
            .limit(MOST_ROUTES)
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    return new Figures(
        ended.plus(other.ended),
        late.plus(other.late),
        misses + other.misses,
        Stream.of(worst, other.worst).filter(Objects::nonNull).max(Double::compare).orElse(null),
        values.plus(other.values),
        commonest);
  }
}
