package org.qosbind.internal.model.annotation;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.model.xml.XmlElement;

/**
 * Finds what was likely meant as an annotation but is not read as one. It may belong to another
 * tool, so it never stops a deployment. For one file.
 */
public final class Lookalikes {
  private static final String BREAK = "[^\\p{L}\\d]";

  /** A prefix, if any, then a word that may be a key, then what users choose. */
  private static final List<Pattern> FORMS =
      List.of(
          form("(?:.*?" + BREAK + ")?(qos(?:.?bind)?)" + BREAK + "*+"),
          form("([\\p{L}\\d]{2,4})" + BREAK + "++"),
          form("()"));

  private static final Pattern TWO_WORDS = Pattern.compile("(?i)(loop|arrival)[ _.-](count|rate)");

  private final String file;
  private final Set<String> namespaces = new HashSet<>();
  private final List<Finding> foreign = new ArrayList<>();

  public Lookalikes(String file) {
    this.file = file;
  }

  private static Pattern form(String prefix) {
    return Pattern.compile("(?i)" + prefix + "(\\p{L}++)(?:" + BREAK + "++(.*))?");
  }

  /** Of the warnings so far, those about a namespace that is not read. */
  public List<Finding> foreign() {
    return List.copyOf(foreign);
  }

  /** The warnings about these BPMN elements. Each foreign namespace is named once in a file. */
  public List<Finding> in(List<XmlElement> elements) {
    List<Finding> warnings = new ArrayList<>();
    for (XmlElement element : elements) {
      Deque<XmlElement> open = new ArrayDeque<>();
      element.children().stream()
          .filter(child -> child.name().equals("extensionElements"))
          .forEach(open::add);
      while (!open.isEmpty()) {
        XmlElement xml = open.remove();
        open.addAll(xml.children());
        check(xml, element, warnings);
      }
    }
    return warnings;
  }

  private void check(XmlElement xml, XmlElement owner, List<Finding> warnings) {
    String name = Text.tidy(xml.attribute(xml.attribute("name") == null ? "key" : "name"));
    Optional<String> doubt = doubt(xml.namespace(), xml.name(), name, xml.value("value"));
    if (doubt.isEmpty()) {
      return;
    }
    Finding warning = new Finding(file, Annotated.label(owner), name, doubt.get());
    if (Annotated.EXTENSIONS.contains(xml.namespace()) || !isKey(name)) {
      warning.addTo(warnings);
    } else if (namespaces.add(xml.namespace())) {
      warning.addTo(warnings);
      foreign.add(warning);
    }
  }

  /** Why an extension element of this kind and tidy name is not read, if it looks as if it were. */
  static Optional<String> doubt(String namespace, String kind, String name, String value) {
    boolean ours = Annotated.EXTENSIONS.contains(namespace);
    boolean property = kind.equals("property");
    if (name.isEmpty() || (ours && property && Key.claims(name))) {
      return Optional.empty();
    }
    if (isKey(name)) {
      String cause =
          ours
              ? "a <" + kind + "> is not read."
              : "annotations in the namespace " + quote(namespace) + " are not read.";
      return Optional.of(
          cause + " Use a camunda:property, of " + Annotated.EXTENSIONS.get(0) + " (Camunda 7).");
    }
    return property
        ? meant(name, value)
            .map(right -> "this is no annotation, so it is ignored. " + Spelling.didYouMean(right))
        : Optional.empty();
  }

  private static boolean isKey(String name) {
    return Key.of(Key.spelt(name)).isPresent();
  }

  private static Optional<String> meant(String name, String value) {
    if (name.length() > Spelling.LONGEST_COMPARED) {
      return Optional.empty();
    }
    String joined = TWO_WORDS.matcher(name).replaceFirst("$1$2");
    return FORMS.stream()
        .map(form -> form.matcher(joined))
        .filter(Matcher::matches)
        .flatMap(parts -> meant(parts, value).stream())
        .findFirst();
  }

  private static Optional<String> meant(Matcher parts, String value) {
    String prefix = Text.lower(parts.group(1));
    String chosen = parts.group(3) == null ? "" : parts.group(3);
    boolean slip = prefix.startsWith("qos") || Spelling.near(prefix, List.of("qos")).isPresent();
    // Other tools have names such as pos.service, so without a "q" the value must fit as well.
    boolean plain = (slip && prefix.contains("q")) || prefix.equals("qos");
    return Key.near(parts.group(2))
        .filter(key -> key.named() == !chosen.isEmpty())
        .filter(key -> plain || ((slip || prefix.isEmpty()) && isTypical(key, chosen, value)))
        .map(key -> key.stem() + chosen);
  }

  private static boolean isTypical(Key key, String chosen, String value) {
    return switch (key) {
      case WEIGHT -> Attributes.BUILT_IN.knows(chosen);
      case CANDIDATE, CONSTRAINT, FIXED ->
          Pattern.compile("(\\p{L}++) ?[=<>≤≥]")
              .matcher(Text.line(value, Spelling.LONGEST_COMPARED))
              .results()
              .anyMatch(word -> Attributes.BUILT_IN.knows(word.group(1)));
      default -> false;
    };
  }
}
