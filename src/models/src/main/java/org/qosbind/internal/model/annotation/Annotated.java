package org.qosbind.internal.model.annotation;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.model.xml.XmlElement;

/**
 * An element of a model and its annotations.
 *
 * @param annotations those with a right name, in a right place
 * @param refused the keys, stated or likely meant, of the others
 */
public record Annotated(
    String id, SourceLocation location, List<Annotation> annotations, Set<Key> refused) {
  /** Camunda's namespace, that of its fork, and that of its ancestor, which it still reads. */
  public static final List<String> EXTENSIONS =
      List.of(
          "http://camunda.org/schema/1.0/bpmn",
          "http://operaton.org/schema/1.0/bpmn",
          "http://activiti.org/bpmn");

  /** An attribute in any of the {@link #EXTENSIONS}. */
  public static Optional<String> extension(XmlElement element, String name) {
    return EXTENSIONS.stream()
        .flatMap(namespace -> Stream.ofNullable(element.attribute(namespace, name)))
        .findFirst();
  }

  /** Reads the element's annotations, and notes wrong names and places in {@code errors}. */
  public static Annotated read(String file, XmlElement element, Collection<Finding> errors) {
    return read(file, element, List.of(), Overlay.NONE, errors);
  }

  /**
   * The same, with the overlay's annotations in place of the element's own.
   *
   * @param pools of a process. Their annotations count as its own, since the Modeler applies a
   *     template to the pool
   */
  public static Annotated read(
      String file,
      XmlElement element,
      List<XmlElement> pools,
      Overlay overlay,
      Collection<Finding> errors) {
    SourceLocation location = new SourceLocation(file, label(element), "", errors);
    return of(
        element.value("id"),
        element.name(),
        location,
        merged(element, pools, overlay, location),
        site -> site.includes(element) ? Optional.empty() : Optional.of(site.description()));
  }

  /** What {@link #read} would check. */
  static List<Property> unchecked(XmlElement element, Overlay overlay) {
    return merged(element, List.of(), overlay, new SourceLocation("", "", "", List.of()));
  }

  private static List<Property> merged(
      XmlElement element, List<XmlElement> pools, Overlay overlay, SourceLocation at) {
    List<Property> own = new ArrayList<>();
    properties(element).forEach(xml -> own.add(property(xml, at)));
    for (XmlElement pool : pools) {
      SourceLocation inPool = new SourceLocation(at.file(), label(pool), "", at.errors());
      properties(pool).forEach(xml -> own.add(property(xml, inPool)));
    }
    return overlay.on(element.value("id"), Site.PROCESS.includes(element), at, own);
  }

  private static Property property(XmlElement xml, SourceLocation element) {
    return new Property(
        Text.tidy(xml.attribute("value")), element.at(Text.tidy(xml.attribute("name"))));
  }

  /**
   * Checks the names and places of an element's properties.
   *
   * @param elsewhere where the annotations of a site belong, if not on this element
   */
  public static Annotated of(
      String id,
      String kind,
      SourceLocation location,
      List<Property> properties,
      Function<Site, Optional<String>> elsewhere) {
    List<Annotation> annotations = new ArrayList<>();
    Set<Key> refused = EnumSet.noneOf(Key.class);
    Set<String> seen = new HashSet<>();
    for (Property property : properties) {
      SourceLocation at = property.location();
      String name = Key.spelt(at.property());
      Key key = Key.of(name).orElse(null);
      if (key == null) {
        String meant = Key.nearest(name);
        at.error("there is no such annotation. " + Spelling.didYouMean(meant));
        Key.of(meant).ifPresent(refused::add);
      } else if (!seen.add(property.identity())) {
        at.error("this property is given twice. Remove or rename one.");
        refused.add(key);
      } else if (fits(key, name, kind, elsewhere.apply(key.site()), at)) {
        String value = property.value();
        annotations.add(new Annotation(key, name.substring(key.stem().length()), value, at));
      } else {
        refused.add(key);
      }
    }
    if (id.isEmpty() && !annotations.isEmpty()) {
      location.error("an element with annotations needs an id.");
    }
    return new Annotated(id, location, annotations, refused);
  }

  private static boolean fits(
      Key key, String name, String kind, Optional<String> elsewhere, SourceLocation at) {
    if (elsewhere.isPresent()) {
      at.error("this belongs on " + elsewhere.get() + ", not on a <" + kind + ">.");
      return false;
    }
    if (key.named() && name.equals(key.stem())) {
      at.error("a name must follow the last point. Write " + key.pattern() + ".");
      return false;
    }
    return true;
  }

  public List<Annotation> all(Key key) {
    return annotations.stream().filter(annotation -> annotation.key() == key).toList();
  }

  /** Whether a process has a weight or a constraint. */
  public boolean statesGoals() {
    return one(Key.WEIGHT).isPresent() || one(Key.CONSTRAINT).isPresent();
  }

  /** Whether there are at most {@code limit} annotations with the key. More are an error. */
  public boolean hasAtMost(int limit, Key key) {
    boolean within = all(key).size() <= limit;
    if (!within) {
      location
          .at(key.stem() + "*")
          .error("there are more of these than the limit of " + limit + ".");
    }
    return within;
  }

  public Optional<Annotation> one(Key key) {
    return all(key).stream().findFirst();
  }

  /** The annotation's value, or nothing where it is absent or its mistake has been noted. */
  public <T> Optional<T> value(Key key, Function<String, T> reading) {
    return one(key).flatMap(found -> found.location().attempt(() -> reading.apply(found.value())));
  }

  public static boolean hasAnnotations(XmlElement element) {
    return properties(element).findAny().isPresent();
  }

  /** The BPMN elements from {@code root} down, in the file's order. */
  public static List<XmlElement> elementsUnder(XmlElement root) {
    List<XmlElement> found = new ArrayList<>();
    Deque<XmlElement> open = new ArrayDeque<>(List.of(root));
    while (!open.isEmpty()) {
      XmlElement element = open.pop();
      if (element.namespace().equals(Site.BPMN)) {
        found.add(element);
        for (int i = element.children().size() - 1; i >= 0; i--) {
          open.push(element.children().get(i));
        }
      }
    }
    return found;
  }

  private static Stream<XmlElement> properties(XmlElement element) {
    return element.children().stream()
        .filter(child -> child.name().equals("extensionElements"))
        .flatMap(Annotated::extensions)
        .flatMap(child -> child.name().equals("properties") ? extensions(child) : Stream.of(child))
        .filter(child -> child.name().equals("property"))
        .filter(
            xml ->
                new TaskAnnotations.Written(
                        xml.namespace(), xml.attribute("name"), xml.attribute("value"))
                    .counts(element::attribute));
  }

  private static Stream<XmlElement> extensions(XmlElement parent) {
    return parent.children().stream().filter(child -> EXTENSIONS.contains(child.namespace()));
  }

  static String label(XmlElement element) {
    String id = element.value("id");
    String name = element.name();
    String kind =
        Stream.of("Task", "Event", "Gateway", "Flow")
            .filter(name::endsWith)
            .findFirst()
            .map(Text::lower)
            .orElse(name);
    return kind + " " + (id.isEmpty() ? "on line " + element.line() : quote(id));
  }
}
