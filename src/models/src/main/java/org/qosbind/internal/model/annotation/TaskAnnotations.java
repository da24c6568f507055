package org.qosbind.internal.model.annotation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Mistake;
import org.qosbind.internal.model.text.Pairs;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Qos;

/**
 * An element's annotations for an engine's own parser: with the names and values that the model's
 * reader sees, but unchecked. Never throws, whatever mistakes the model has.
 *
 * @param properties by name, in the file's order
 */
public record TaskAnnotations(Map<String, String> properties) {

  /** A {@code property} element of any namespace, as it is written. */
  public record Written(@Nullable String namespace, @Nullable String name, @Nullable String value) {
    /** Whether its name is meant as an annotation's, even if it is misspelt. */
    public boolean isAnnotation() {
      return namespace != null
          && Annotated.EXTENSIONS.contains(namespace)
          && Key.claims(Text.tidy(name));
    }

    /** A warning, if it looks like an annotation but is not read as one. */
    public Optional<String> doubt() {
      return Lookalikes.doubt(
              Objects.requireNonNullElse(namespace, ""),
              "property",
              Text.tidy(name),
              Text.tidy(value))
          .map(cause -> new Finding("", "", Text.tidy(name), cause).toString());
    }

    /** The Modeler writes a property for each field of a template, so an empty one is absent. */
    boolean counts(BiFunction<String, String, @Nullable String> owner) {
      return isAnnotation()
          && (!Text.tidy(value).isEmpty()
              || Annotated.EXTENSIONS.stream()
                  .allMatch(uri -> owner.apply(uri, "modelerTemplate") == null));
    }
  }

  public TaskAnnotations {
    properties = Collections.unmodifiableMap(new LinkedHashMap<>(properties));
  }

  /**
   * Keeps the annotations among the properties, and the first of those with the same name.
   *
   * @param owner gives the annotated element's attributes by namespace and name
   */
  public static TaskAnnotations of(
      List<Written> written, BiFunction<String, String, @Nullable String> owner) {
    Map<String, String> properties = new LinkedHashMap<>();
    for (Written property : written) {
      if (property.counts(owner)) {
        properties.putIfAbsent(Key.spelt(Text.tidy(property.name())), Text.tidy(property.value()));
      }
    }
    return new TaskAnnotations(properties);
  }

  public boolean bindsTask() {
    return service().isPresent() || !named(Key.CANDIDATE).isEmpty();
  }

  /** The expression of each candidate that has a condition. */
  public Map<String, String> conditions() {
    return named(Key.WHEN);
  }

  public Optional<String> group() {
    return value(Key.GROUP).filter(name -> !name.isEmpty());
  }

  public Optional<String> service() {
    return value(Key.SERVICE);
  }

  public boolean failsOver() {
    return value(Key.FAILOVER).map(Boolean::parseBoolean).orElse(false);
  }

  public Symptoms failsOn() {
    return Symptoms.of(value(Key.FAILS_ON).orElse(""));
  }

  public Symptoms rejectsOn() {
    return Symptoms.of(value(Key.REJECTS_ON).orElse(""));
  }

  /** 0 without a usable {@code qos.timeout}. */
  public long timeoutMillis() {
    try {
      return value(Key.TIMEOUT).map(Quantities::timeout).orElse(0L);
    } catch (Mistake e) {
      return 0;
    }
  }

  /** The time in a step's {@code qos.fixed}, or 0 if that has no usable one; empty without it. */
  public Optional<Double> fixedMillis() {
    SourceLocation ignored = new SourceLocation("", "", "", new ArrayList<>());
    return value(Key.FIXED)
        .map(
            text ->
                Pairs.read(text, ignored).entrySet().stream()
                    .filter(
                        pair ->
                            Attributes.BUILT_IN
                                .spelt(pair.getKey())
                                .equals(Attribute.RESPONSE_TIME.name()))
                    .findFirst()
                    .flatMap(
                        pair ->
                            ignored.attempt(
                                () -> Quantities.of(Attribute.RESPONSE_TIME, pair.getValue())))
                    .orElse(0.0));
  }

  /** For a process: whether it has a weight or a constraint. */
  public boolean statesGoals() {
    return !named(Key.WEIGHT).isEmpty() || !named(Key.CONSTRAINT).isEmpty();
  }

  /** For a process: the names of the attributes that it defines. */
  public Set<String> ownAttributes() {
    return named(Key.ATTRIBUTE).keySet();
  }

  /** The inline candidates without their values, for a model that cannot be planned. */
  public List<Candidate> endpoints() {
    return named(Key.CANDIDATE).entrySet().stream()
        .filter(inline -> !inline.getValue().isBlank())
        .map(
            inline ->
                new Candidate(
                    inline.getKey(), CandidateDraft.endpoint(inline.getValue()), Qos.NONE))
        .toList();
  }

  /**
   * For a process: whether a constraint may be a budget. Only the model's reader knows for sure.
   */
  public boolean mayHaveBudget() {
    return named(Key.CONSTRAINT).values().stream()
        .anyMatch(text -> Text.lower(text).contains("total"));
  }

  private Optional<String> value(Key key) {
    return Optional.ofNullable(properties.get(key.stem()));
  }

  /** The values of a key, by the part of the name that users choose. */
  private Map<String, String> named(Key key) {
    Map<String, String> values = new LinkedHashMap<>();
    properties.forEach(
        (name, value) -> {
          if (name.startsWith(key.stem())) {
            values.put(name.substring(key.stem().length()), value);
          }
        });
    return values;
  }
}
