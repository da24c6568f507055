package org.qosbind.internal.model.bpel;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.xml.XmlElement;

/**
 * An element of a BPEL process that users can annotate: an activity, a branch, a handler, a link or
 * the process. Compared by identity, and not changed once {@link BpelProcess} has read it.
 */
public final class Activity {
  static final Set<String> BASIC =
      words(
          "invoke receive reply assign wait empty validate extensionActivity opaqueActivity"
              + " compensate compensateScope throw rethrow exit terminate");
  static final Set<String> LOOPS = words("while repeatUntil forEach");
  static final Set<String> CHOICES = words("if switch pick");
  static final Set<String> GROUPS = words("sequence flow scope");
  static final Set<String> BRANCHES = words("elseif else case otherwise onMessage onAlarm");
  static final Set<String> HANDLERS =
      words("catch catchAll onEvent compensationHandler terminationHandler");

  final XmlElement xml;
  final @Nullable Activity parent;
  final List<Activity> children = new ArrayList<>();
  String id = "";

  Activity(XmlElement xml, @Nullable Activity parent) {
    this.xml = xml;
    this.parent = parent;
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }

  public String id() {
    return id;
  }

  public String kind() {
    return xml.name();
  }

  /** An attribute's value, or "". */
  public String value(String attribute) {
    return requireNonNullElse(xml.attribute(attribute), "").strip();
  }

  public boolean is(String kind) {
    return kind().equals(kind);
  }

  public boolean isBasic() {
    return BASIC.contains(kind());
  }

  public boolean isLoop() {
    return LOOPS.contains(kind());
  }

  public boolean takesProbability() {
    return is("if") || is("while") || is("repeatUntil") || is("link") || isBranch() || isHandler();
  }

  boolean isChoice() {
    return CHOICES.contains(kind());
  }

  boolean isBranch() {
    return BRANCHES.contains(kind()) && parent != null && parent.isChoice();
  }

  /** Outside a pick, onMessage and onAlarm handle events. */
  boolean isHandler() {
    return HANDLERS.contains(kind()) || (BRANCHES.contains(kind()) && !isBranch());
  }

  /** The activities directly inside, without branches, handlers and links. */
  List<Activity> body() {
    return children.stream().filter(c -> !c.isBranch() && !c.isHandler() && !c.is("link")).toList();
  }

  List<Activity> handlers() {
    return children.stream().filter(Activity::isHandler).toList();
  }

  /** The nearest value of an attribute that activities inherit, or "". */
  String inherited(String attribute) {
    Activity holder = this;
    while (holder.value(attribute).isEmpty() && holder.parent != null) {
      holder = holder.parent;
    }
    return holder.value(attribute);
  }

  /** The elements so named, directly inside (BPEL 1.1) or inside their plural (2.0). */
  List<XmlElement> listed(String name, String plural) {
    return xml.children().stream()
        .filter(child -> child.namespace().equals(xml.namespace()))
        .flatMap(c -> c.name().equals(plural) ? c.children().stream() : Stream.of(c))
        .filter(child -> child.name().equals(name))
        .toList();
  }

  /** An expression, which is a child in BPEL 2.0 and an attribute in 1.1; "" if there is none. */
  static String expression(XmlElement holder, String name) {
    Optional<XmlElement> child =
        holder.children().stream().filter(c -> c.name().equals(name)).findFirst();
    return child
        .map(XmlElement::text)
        .orElse(requireNonNullElse(holder.attribute(name), ""))
        .strip();
  }
}
