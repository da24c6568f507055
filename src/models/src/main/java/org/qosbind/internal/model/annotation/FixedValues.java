package org.qosbind.internal.model.annotation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.qosbind.internal.model.text.Pairs;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Attribute;

/**
 * A step's {@code qos.fixed} for an engine's own parser, unchecked. It is read in the terms of
 * whoever asks, who may be a caller of its process. Never throws, and is thread-safe.
 */
public final class FixedValues {
  private final Map<String, String> written = new HashMap<>();
  private final Map<Attribute, Double> read = new ConcurrentHashMap<>();

  private FixedValues(String text) {
    Pairs.read(text, ignored())
        .forEach(
            (name, value) -> {
              written.put(Text.lower(name), value);
              written.putIfAbsent(Text.lower(Attributes.BUILT_IN.spelt(name)), value);
            });
  }

  public static Optional<FixedValues> of(TaskAnnotations step) {
    return Optional.ofNullable(step.properties().get(Key.FIXED.stem())).map(FixedValues::new);
  }

  /** NaN if the step has no usable value. */
  public double of(Attribute attribute) {
    String text = written.get(Text.lower(attribute.name()));
    return text == null
        ? Double.NaN
        : read.computeIfAbsent(
            attribute, key -> ignored().attempt(() -> Quantities.of(key, text)).orElse(Double.NaN));
  }

  private static SourceLocation ignored() {
    return new SourceLocation("", "", "", new ArrayList<>());
  }
}
