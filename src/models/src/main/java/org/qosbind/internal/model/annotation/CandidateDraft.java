package org.qosbind.internal.model.annotation;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.text.Pairs;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Qos;

/** A candidate while it is read, from an annotation or from a catalog's row. */
public final class CandidateDraft {
  static final String MIN_SHARE = "minShare";
  static final String MAX_SHARE = "maxShare";
  public static final String CAPACITY = "capacity";
  static final String ELIGIBLE = "eligible";
  public static final List<String> LIMITS = List.of(MIN_SHARE, MAX_SHARE, CAPACITY, ELIGIBLE);

  private final String id;
  private final String endpoint;
  private final Attributes attributes;
  private final SourceLocation location;
  private final Map<String, Double> values = new HashMap<>();

  /** What could not be read. An attribute named in it is not also reported as missing. */
  private final List<String> unread = new ArrayList<>();

  private double minShare = 0;
  private double maxShare = 1;
  private @Nullable RateLimit capacity;
  private double eligible = 1;

  public CandidateDraft(
      String id, String endpoint, Attributes attributes, SourceLocation location) {
    this.id = id;
    this.endpoint = endpoint;
    this.attributes = attributes;
    this.location = location;
  }

  public static CandidateDraft inline(Annotation annotation, Attributes attributes) {
    String text = annotation.value();
    SourceLocation location = annotation.location();
    boolean headless =
        text.isEmpty() || Pairs.firstName(text).filter(attributes::knows).isPresent();
    if (headless) {
      location.error("the endpoint is missing. Write it first, before the attribute=value pairs.");
    }
    String endpoint = headless ? "" : endpoint(text);
    CandidateDraft draft = new CandidateDraft(annotation.name(), endpoint, attributes, location);
    String rest = text.substring(endpoint.length()).strip();
    Pairs.read(rest, location).forEach((name, value) -> draft.set(name, value, location));
    if (text.isEmpty()) {
      draft.unread.addAll(attributes.namesAnd(LIMITS));
    } else if (Pairs.firstName(rest).isEmpty()) {
      draft.unread.add(rest);
    }
    return draft;
  }

  /** An inline candidate starts with its endpoint. */
  static String endpoint(String text) {
    return text.split(" ", 2)[0];
  }

  /** Takes the value of an attribute or a limit, which is written {@code at} that place. */
  public void set(String written, String text, SourceLocation at) {
    String name = attributes.spelt(written);
    if (name.equals(CAPACITY)) {
      capacity = at.attempt(() -> Quantities.capacity(text)).orElse(capacity);
    } else if (name.equals(MIN_SHARE)) {
      minShare = at.attempt(() -> Quantities.fraction(name, text)).orElse(minShare);
    } else if (name.equals(ELIGIBLE)) {
      eligible = at.attempt(() -> Quantities.fraction(name, text)).orElse(eligible);
    } else if (name.equals(MAX_SHARE)) {
      maxShare = at.attempt(() -> Quantities.fraction(name, text)).orElse(maxShare);
    } else {
      attributes
          .find(name, LIMITS, at)
          .flatMap(attribute -> at.attempt(() -> Quantities.of(attribute, text)))
          .ifPresentOrElse(value -> values.put(name, value), () -> skip(name + " " + text, name));
    }
    if (minShare > maxShare) {
      at.error(
          "minShare %s is above maxShare %s."
              .formatted(Numbers.plain(minShare), Numbers.plain(maxShare)));
      minShare = 0;
    }
  }

  private void skip(String text, String name) {
    unread.add(text);
    if (!location.full()) {
      Spelling.near(name, attributes.namesAnd(LIMITS)).ifPresent(unread::add);
    }
  }

  /** Whether a unit in a heading applies to the name's values. Otherwise it is only a label. */
  public boolean takesUnit(String name) {
    return LIMITS.contains(name) || attributes.takesUnit(name);
  }

  public String id() {
    return id;
  }

  /** The share of the calls at which its condition is expected to hold. */
  public double eligible() {
    return eligible;
  }

  public Optional<RateLimit> capacity() {
    return Optional.ofNullable(capacity);
  }

  public boolean declares(Attribute attribute) {
    return values.containsKey(attribute.name());
  }

  /** Notes an error unless users gave the attribute, or tried to. */
  public void require(Attribute attribute, String reason) {
    if (!declares(attribute)
        && unread.stream()
            .noneMatch(text -> Text.lower(text).contains(Text.lower(attribute.name())))) {
      location.error(
          "candidate " + quote(id) + " has no " + quote(attribute.name()) + ". " + reason);
    }
    // Either way there is an error, so nothing is planned with this stand-in. It lets the planner
    // look for other objections without repeating this one.
    values.putIfAbsent(attribute.name(), 1.0);
  }

  /** Gives it no calls, whatever its limits. */
  void close() {
    minShare = 0;
    maxShare = 0;
  }

  public Candidate candidate() {
    return new Candidate(id, endpoint, Qos.of(values), minShare, maxShare);
  }
}
