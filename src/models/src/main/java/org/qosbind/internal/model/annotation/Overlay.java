package org.qosbind.internal.model.annotation;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Spelling;

/**
 * Annotations from outside a model, for BPMN and BPEL alike. Each replaces the model's own of the
 * same name, and any earlier one. For one reading; {@link #NONE} may be shared.
 */
public final class Overlay {
  public static final Overlay NONE = new Overlay(List.of(), List.of());

  private record Ranked(int rank, Setting setting) {}

  private final List<Setting> settings;
  private final Map<String, List<Ranked>> byElement = new HashMap<>();

  public final WhatIfs whatIfs;

  public Overlay(List<Setting> settings, List<WhatIf> whatIfs) {
    this(settings, new WhatIfs(whatIfs));
  }

  private Overlay(List<Setting> settings, WhatIfs whatIfs) {
    this.whatIfs = whatIfs;
    this.settings = List.copyOf(settings);
    for (int i = 0; i < settings.size(); i++) {
      Setting setting = settings.get(i);
      byElement
          .computeIfAbsent(setting.element(), id -> new ArrayList<>())
          .add(new Ranked(i, setting));
    }
  }

  /** Without the settings for all processes. */
  public Overlay onNamedElements() {
    return byElement.containsKey("")
        ? new Overlay(settings.stream().filter(s -> !s.element().isEmpty()).toList(), whatIfs)
        : this;
  }

  public boolean names(String id) {
    return !id.isEmpty() && byElement.containsKey(id);
  }

  /** An element's properties: those of {@code own} that stay, then the overlay's. */
  public List<Property> on(
      String id, boolean process, SourceLocation location, List<Property> own) {
    List<Property> merged = merged(id, process, location, own);
    return process ? merged.stream().filter(whatIfs::keeps).toList() : merged;
  }

  private List<Property> merged(
      String id, boolean process, SourceLocation location, List<Property> own) {
    if (settings.isEmpty()) {
      return own;
    }
    Map<String, Property> added = new LinkedHashMap<>();
    Stream.concat(
            process ? Stream.of("") : Stream.empty(), id.isEmpty() ? Stream.empty() : Stream.of(id))
        .flatMap(key -> byElement.getOrDefault(key, List.of()).stream())
        .sorted(Comparator.comparingInt(Ranked::rank))
        .map(ranked -> property(ranked.setting, location))
        .forEach(property -> added.put(property.identity(), property));
    return Stream.concat(
            own.stream().filter(property -> !added.containsKey(property.identity())),
            added.values().stream())
        .toList();
  }

  private static Property property(Setting setting, SourceLocation element) {
    String where =
        Stream.of(setting.line(), element.element())
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", "));
    return new Property(
        setting.value(),
        new SourceLocation(setting.source(), where, setting.name(), element.errors()));
  }

  /** Notes each setting for an element that none of the models has. */
  public void checkElements(Set<String> ids, Collection<Finding> errors) {
    settings.stream()
        .filter(setting -> !setting.element().isEmpty() && !ids.contains(setting.element()))
        .limit(InputLimits.ERRORS)
        .forEach(
            setting ->
                new SourceLocation(setting.source(), setting.line(), setting.name(), errors)
                    .error(unknown(setting.element(), ids)));
  }

  private static String unknown(String id, Set<String> ids) {
    List<String> numbered = ids.stream().filter(known -> known.startsWith(id + "#")).toList();
    String advice =
        numbered.size() > 1
            ? "There are several, from " + quote(id + "#1") + " on in the file's order."
            : Spelling.advice(id, numbered.isEmpty() ? ids : numbered);
    return "no element has the id " + quote(id) + ". " + advice;
  }
}
