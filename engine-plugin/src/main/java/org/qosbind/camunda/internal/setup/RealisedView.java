package org.qosbind.camunda.internal.setup;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.qosbind.camunda.Realised;
import org.qosbind.internal.runtime.realised.RealisedSnapshot;
import org.qosbind.internal.runtime.realised.Standing;

/** A constraint's realised figures as the API shows them. */
record RealisedView(
    @Override Realised.State state,
    @Override double value,
    @Override double uncertainty,
    @Override long instances,
    @Override long unfinished,
    @Override double shareWithin,
    @Override Optional<Instant> since,
    @Override List<Realised.Part> parts)
    implements Realised {
  private static final Realised UNMEASURED =
      new RealisedView(
          Realised.State.TOO_FEW,
          Double.NaN,
          Double.NaN,
          0,
          0,
          Double.NaN,
          Optional.empty(),
          List.of());

  private record PartView(
      @Override Realised.Kind kind, @Override String element, @Override double value)
      implements Realised.Part {}

  static Realised of(RealisedSnapshot snapshot, String constraint) {
    Standing standing = snapshot.standings().get(constraint);
    if (standing == null) {
      return UNMEASURED;
    }
    List<Realised.Part> parts = new ArrayList<>();
    snapshot
        .partsOf(standing.constraint().attribute())
        .forEach(
            (part, value) ->
                parts.add(
                    new PartView(
                        Realised.Kind.valueOf(part.kind().name()), part.element(), value)));
    return new RealisedView(
        Realised.State.valueOf(standing.state().name()),
        standing.value(),
        standing.uncertainty(),
        standing.instances(),
        standing.unfinished(),
        standing.shareWithin(),
        Optional.of(standing.since())
            .filter(since -> since != Long.MAX_VALUE)
            .map(Instant::ofEpochMilli),
        List.copyOf(parts));
  }
}
