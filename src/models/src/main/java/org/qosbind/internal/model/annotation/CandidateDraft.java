package org.qosbind.internal.model.annotation;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.text.Mistake;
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

  /** Punctuation around an endpoint that is more likely the sentence's than its own. */
  private static final String OPENING = "\"'<(“„‘";

  private static final String CLOSING = ",;.|\"'>”“’";
  private static final Pattern JOINED_PAIR = Pattern.compile("[,;|](\\p{L}++)=");

  /**
   * The rows of a catalog's service.
   *
   * @param given the attributes and limits that any of them has
   */
  public record Listing(String service, Collection<String> given, SourceLocation location) {}

  private final String id;
  private final String endpoint;
  private final Attributes attributes;
  private final Notation notation;
  private final SourceLocation location;
  private final Map<String, Double> values = new HashMap<>();

  /** What could not be read. An attribute named in it is not also reported as missing. */
  private final List<String> unread = new ArrayList<>();

  /** The attributes that it has only from a heading with another name. */
  private Set<String> inferred = Set.of();

  private @Nullable Listing listing;
  private double minShare = 0;
  private double maxShare = 1;
  private @Nullable RateLimit capacity;
  private double eligible = 1;

  public CandidateDraft(
      String id,
      String endpoint,
      Attributes attributes,
      Notation notation,
      SourceLocation location) {
    this.notation = notation;
    this.id = id;
    this.endpoint = endpoint;
    this.attributes = attributes;
    this.location = location;
  }

  public static CandidateDraft inline(
      Annotation annotation, Attributes attributes, Notation notation) {
    String text = annotation.value();
    SourceLocation location = annotation.location();
    boolean headless =
        text.isEmpty() || Pairs.firstName(text).filter(attributes::knows).isPresent();
    if (headless) {
      location.error("the endpoint is missing. Write it first, before the attribute=value pairs.");
    }
    String endpoint = headless ? "" : endpoint(text);
    CandidateDraft draft =
        new CandidateDraft(annotation.name(), endpoint, attributes, notation, location);
    draft.checkEndpoint();
    String rest = text.substring(endpoint.length()).strip();
    Pairs.read(rest, location).forEach((name, value) -> draft.set(name, value, location));
    if (text.isEmpty()) {
      draft.unread.addAll(attributes.namesAnd(LIMITS));
    } else if (Pairs.firstName(rest).isEmpty()) {
      draft.unread.add(rest);
    }
    return draft;
  }

  /** Makes it one of a catalog's service. */
  public void listIn(Listing service) {
    listing = service;
    checkEndpoint();
  }

  /** The warnings do not quote the endpoint, which may hold a secret. */
  private void checkEndpoint() {
    if (endpoint.isEmpty()) {
      return;
    }
    char first = endpoint.charAt(0);
    char last = endpoint.charAt(endpoint.length() - 1);
    String fix = ", and the task gets it so. Remove that unless it is part of the endpoint.";
    if (CLOSING.indexOf(last) >= 0) {
      String sign = last == ',' ? "a comma" : quote(String.valueOf(last));
      notation.warn(location, "the endpoint ends in " + sign + fix);
    } else if (OPENING.indexOf(first) >= 0) {
      notation.warn(location, "the endpoint starts with " + quote(String.valueOf(first)) + fix);
    }
    if (endpoint.contains("=")) {
      JOINED_PAIR
          .matcher(endpoint)
          .results()
          .filter(pair -> attributes.knows(pair.group(1)))
          .findFirst()
          .map(pair -> quote(pair.group()) + " is read as part of the endpoint.")
          .ifPresent(cause -> notation.warn(location, cause + " Separate pairs by spaces."));
    }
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
      notation.count(text, at);
    } else if (name.equals(MIN_SHARE)) {
      minShare = at.attempt(() -> Quantities.fraction(name, text)).orElse(minShare);
    } else if (name.equals(ELIGIBLE)) {
      eligible = at.attempt(() -> Quantities.fraction(name, text)).orElse(eligible);
    } else if (name.equals(MAX_SHARE)) {
      maxShare = at.attempt(() -> Quantities.fraction(name, text)).orElse(maxShare);
    } else {
      attributes
          .find(name, LIMITS, at)
          .flatMap(attribute -> notation.value(attribute, text, at))
          .ifPresentOrElse(value -> values.put(name, value), () -> skip(name + " " + text, name));
    }
    if (minShare > maxShare) {
      at.error(
          "minShare %s is above maxShare %s."
              .formatted(Numbers.plain(minShare), Numbers.plain(maxShare)));
      minShare = 0;
    }
  }

  /**
   * As {@link #set}, for a value whose heading only suggests the name. The column may be meant for
   * something else, so a value that does not fit is left out with a warning.
   */
  public void infer(String name, String text, SourceLocation at) {
    Optional<String> mistake = mistake(attributes, name, text);
    if (mistake.isPresent()) {
      notation.warn(at, "this cell is not used: " + mistake.get());
    } else {
      set(name, text, at);
      inferred = new HashSet<>(inferred);
      inferred.add(name);
    }
  }

  /** Whether values of the attribute or limit may have the unit. */
  public static boolean takes(Attributes attributes, String name, String unit) {
    return (LIMITS.contains(name) || attributes.get(name).isPresent())
        && mistake(attributes, name, "1 " + unit).isEmpty();
  }

  /** Why values of the attribute or limit cannot have the unit, if they cannot. */
  public Optional<String> unitMistake(String name, String unit) {
    return mistake(attributes, name, "1 " + unit)
        .map(cause -> name + " cannot have the unit " + quote(unit) + ".");
  }

  private static Optional<String> mistake(Attributes attributes, String name, String text) {
    try {
      if (name.equals(CAPACITY)) {
        Quantities.capacity(text);
      } else if (LIMITS.contains(name)) {
        Quantities.fraction(name, text);
      } else {
        attributes.get(name).ifPresent(attribute -> Quantities.of(attribute, text));
      }
      return Optional.empty();
    } catch (Mistake e) {
      return Optional.ofNullable(e.getMessage());
    }
  }

  /** Notes the currency, or the like, that a heading gives to the attribute. */
  public void label(String name, String label, SourceLocation heading) {
    attributes
        .get(name)
        .ifPresent(of -> notation.unit(name, Quantities.amount(of, "1 " + label).unit(), heading));
  }

  /** Notes that the value is given, but cannot be read for a mistake that is reported elsewhere. */
  public void skip(String name) {
    unread.add(name);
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

  /** Whether users gave the attribute by its own name. */
  public boolean names(Attribute attribute) {
    return declares(attribute) && !inferred.contains(attribute.name());
  }

  /** Notes an error unless users gave the attribute, or tried to. */
  public void require(Attribute attribute, String reason) {
    if (!declares(attribute)
        && unread.stream()
            .noneMatch(text -> Text.lower(text).contains(Text.lower(attribute.name())))) {
      String lack = " has no " + quote(attribute.name()) + ". " + reason;
      if (listing == null || listing.given().contains(attribute.name())) {
        location.error("candidate " + quote(id) + lack);
      } else {
        // The same for all its rows, so that a process lists it once.
        listing.location().error("service " + quote(listing.service()) + lack);
      }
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
