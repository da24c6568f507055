package org.qosbind.internal.model;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Annotation;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.annotation.Overlay;
import org.qosbind.internal.model.annotation.Property;
import org.qosbind.internal.model.annotation.Site;
import org.qosbind.internal.model.bpel.Activity;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.SourceLocation;

/** Gives BPEL elements their annotations: the overlay's, and each invoke its partner link. */
record BpelAnnotations(
    String file,
    Catalog catalog,
    Overlay overlay,
    Collection<Finding> errors,
    Collection<Finding> warnings) {

  /** The annotations of each element, where the process is the first. */
  List<Annotated> of(List<Activity> elements) {
    String process = elements.get(0).id();
    boolean namesake = elements.stream().skip(1).anyMatch(other -> other.id().equals(process));
    return elements.stream().map(e -> of(e, namesake && e.id().equals(process))).toList();
  }

  private Annotated of(Activity element, boolean sharesIdWithProcess) {
    SourceLocation location =
        new SourceLocation(file, element.kind() + " " + quote(element.id()), "", errors);
    boolean process = element.is("process");
    List<Property> properties =
        new ArrayList<>(overlay.on(element.id(), process, location, List.of()));
    if (sharesIdWithProcess) {
      properties.removeIf(property -> isForProcess(property) != process);
    }
    Annotated stated =
        Annotated.of(
            element.id(), element.kind(), location, properties, s -> properSite(s, element));
    boolean settled =
        Stream.of(Key.SERVICE, Key.CANDIDATE, Key.FIXED)
            .anyMatch(key -> stated.one(key).isPresent() || stated.refused().contains(key));
    return element.is("invoke") && !settled ? withPartnerLink(stated, element) : stated;
  }

  private static boolean isForProcess(Property property) {
    return Key.of(property.identity()).filter(key -> key.site() == Site.PROCESS).isPresent();
  }

  private Annotated withPartnerLink(Annotated invoke, Activity element) {
    String partnerLink = element.value("partnerLink");
    SourceLocation location = invoke.location().at("partnerLink");
    Optional<String> absence = catalog.absence(partnerLink);
    if (absence.isPresent()) {
      warnings.add(
          location.finding("the invoke has no candidates and counts as nothing: " + absence.get()));
      return invoke;
    }
    List<Annotation> annotations = new ArrayList<>(invoke.annotations());
    annotations.add(new Annotation(Key.SERVICE, "", partnerLink, location));
    return new Annotated(invoke.id(), invoke.location(), annotations, invoke.refused());
  }

  /** Where annotations of this site belong, unless the element is such a place. */
  private static Optional<String> properSite(Site site, Activity element) {
    return switch (site) {
      case CALL_ACTIVITY -> Optional.of("a call activity of a BPMN process");
      case CALL -> unless(element.is("invoke"), "an invoke");
      case CALL_OR_PROCESS ->
          unless(element.is("invoke") || element.is("process"), "an invoke or the process");
      case STEP -> unless(element.isBasic(), "a basic activity, such as an invoke or a wait");
      case BRANCH ->
          unless(
              element.takesProbability(),
              "an if, a branch, a while, a repeatUntil, a link or a handler");
      case LOOP -> unless(element.isLoop(), "a while, a repeatUntil or a forEach");
      case PROCESS -> unless(element.is("process"), site.description());
    };
  }

  private static Optional<String> unless(boolean fits, String description) {
    return fits ? Optional.empty() : Optional.of(description);
  }
}
