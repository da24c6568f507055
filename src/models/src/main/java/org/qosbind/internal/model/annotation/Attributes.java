package org.qosbind.internal.model.annotation;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;

/** The attributes that one process knows: the built-in ones and its own. Not changed once read. */
public final class Attributes {
  public static final Attributes BUILT_IN = new Attributes();

  private static final Pattern NAME = Pattern.compile("[^ =<>]+");
  private static final Map<String, Boolean> DIRECTIONS = Map.of("lower", false, "higher", true);
  private static final Map<String, Aggregation> AGGREGATIONS =
      Map.of(
          "sum", Aggregation.SUM,
          "criticalPath", Aggregation.CRITICAL_PATH,
          "product", Aggregation.PRODUCT,
          "min", Aggregation.MIN,
          "average", Aggregation.AVERAGE);

  private final Map<String, Attribute> byName = new LinkedHashMap<>();

  /** Names whose definition has a mistake, which need not be repeated at every use. */
  private final Set<String> misdefined = new HashSet<>();

  /** The names of attributes and limits by their lower case. */
  private final Map<String, String> spellings = new HashMap<>();

  private Attributes() {
    Attribute.BUILT_IN.forEach(attribute -> byName.put(attribute.name(), attribute));
    namesAnd(CandidateDraft.LIMITS).forEach(name -> spellings.put(Text.lower(name), name));
  }

  public static Attributes read(Annotated process) {
    Attributes attributes = new Attributes();
    process.all(Key.ATTRIBUTE).forEach(attributes::define);
    return attributes;
  }

  private void define(Annotation definition) {
    String name = definition.name();
    SourceLocation location = definition.location();
    String[] words = definition.value().split(" ", -1);
    if (spellings.putIfAbsent(Text.lower(name), name) != null) {
      location.error("the name " + quote(name) + " is taken. Choose another.");
    } else if (!NAME.matcher(name).matches()) {
      location.error("an attribute's name cannot hold a space, '=', '<' or '>'.");
    } else if (words.length != 2) {
      location.error(
          quote(definition.value())
              + " defines no attribute. Write <aggregation> <lower or higher>, such as 'sum lower'.");
    } else {
      var aggregation =
          location.attempt(() -> Spelling.keyword(words[0], "aggregation", AGGREGATIONS));
      var higher = location.attempt(() -> Spelling.keyword(words[1], "direction", DIRECTIONS));
      if (aggregation.isPresent() && higher.isPresent()) {
        byName.put(name, new Attribute(name, aggregation.get(), higher.get()));
      }
    }
    if (!byName.containsKey(name)) {
      misdefined.add(name);
    }
  }

  /**
   * Adds a called process's, as part of reading. Returns the names that mean something else here.
   */
  public List<String> adopt(Attributes called) {
    List<String> clashes = new ArrayList<>();
    called.byName.forEach(
        (name, attribute) -> {
          if (spellings.putIfAbsent(Text.lower(name), name) == null) {
            byName.put(name, attribute);
          } else if (!attribute.equals(byName.get(name))) {
            clashes.add(name);
          }
        });
    return clashes;
  }

  public List<Attribute> all() {
    return List.copyOf(byName.values());
  }

  /** The names of these attributes, and {@code others}. */
  public List<String> namesAnd(List<String> others) {
    return Stream.of(byName.keySet(), misdefined, others).flatMap(Collection::stream).toList();
  }

  /** The name of the attribute or limit in its own letter case; an unknown name as it is. */
  public String spelt(String name) {
    return byName.containsKey(name) ? name : spellings.getOrDefault(Text.lower(name), name);
  }

  /** Whether the name, in any letter case, is that of an attribute or a limit. */
  boolean knows(String name) {
    return spellings.containsKey(Text.lower(name));
  }

  /** Whether the attribute's values are times or fractions. */
  boolean takesUnit(String name) {
    Attribute attribute = byName.get(name);
    return attribute != null
        && (attribute.aggregation() == Aggregation.CRITICAL_PATH
            || attribute.aggregation() == Aggregation.PRODUCT);
  }

  Optional<Attribute> get(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  public Optional<Attribute> find(String name, SourceLocation location) {
    return find(name, List.of(), location);
  }

  /** The attribute, or nothing after an error that may also suggest one of {@code others}. */
  Optional<Attribute> find(String name, List<String> others, SourceLocation location) {
    if (!byName.containsKey(name) && !misdefined.contains(name) && !location.full()) {
      location.error(quote(name) + " is no attribute. " + Spelling.advice(name, namesAnd(others)));
    }
    return Optional.ofNullable(byName.get(name));
  }
}
