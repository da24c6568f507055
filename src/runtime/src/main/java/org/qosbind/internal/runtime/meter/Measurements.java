package org.qosbind.internal.runtime.meter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.runtime.feedback.Extra;
import org.qosbind.internal.runtime.feedback.Rounds;
import org.qosbind.internal.runtime.realised.Instance;
import org.qosbind.internal.runtime.realised.Part;
import org.qosbind.internal.runtime.store.WriteBehind;

/** What transactions have shown of a definition's instances. Not thread-safe. */
public final class Measurements implements WriteBehind.Batch<Measurements> {
  /** While the store is down, no more than so many instances, or samples of one extra, are kept. */
  private static final int MOST = 50_000;

  long started;
  final List<Instance> ended = new ArrayList<>();
  final Map<Part, Double> parts = new HashMap<>();
  final Map<Extra, List<Double>> samples = new HashMap<>();
  final Map<String, Rounds> rounds = new HashMap<>();

  void spent(Attribute attribute, Part.Kind kind, String element, double amount) {
    if (amount > 0) {
      parts.merge(new Part(attribute.name(), kind, element), amount, Double::sum);
    }
  }

  void sample(Extra extra, double value) {
    List<Double> known = samples.computeIfAbsent(extra, key -> new ArrayList<>());
    if (Double.isFinite(value) && known.size() < MOST) {
      known.add(value);
    }
  }

  void count(String task, Rounds more) {
    rounds.merge(task, more, Rounds::plus);
  }

  /** All that the transaction took and spent has to be done again. */
  void countAsRepeats() {
    Map<Part, Double> all = Map.copyOf(parts);
    parts.clear();
    all.forEach(
        (part, amount) -> {
          boolean work = part.kind() != Part.Kind.QUEUE && part.kind() != Part.Kind.WAIT;
          parts.merge(
              work ? new Part(part.attribute(), Part.Kind.REPEATS, part.element()) : part,
              amount,
              Double::sum);
        });
  }

  @Override
  public boolean isEmpty() {
    return started == 0
        && ended.isEmpty()
        && parts.isEmpty()
        && samples.isEmpty()
        && rounds.isEmpty();
  }

  @Override
  public void addAll(Measurements other) {
    if (ended.size() < MOST) {
      started += other.started;
      ended.addAll(other.ended);
      other.parts.forEach((part, amount) -> parts.merge(part, amount, Double::sum));
    }
    other.samples.forEach((extra, values) -> values.forEach(value -> sample(extra, value)));
    other.rounds.forEach(this::count);
  }
}
