package org.qosbind.internal.model.xml;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An immutable XML element. Compared by identity, so that no method recurses into the tree. */
public final class XmlElement {
  private final String namespace;
  private final String name;
  private final int line;
  private final String[] attributes;
  private final String text;
  private final List<XmlElement> children;

  /** Takes over {@code attributes}: the namespace, name and value of each in turn. */
  XmlElement(
      String namespace,
      String name,
      int line,
      String[] attributes,
      String text,
      List<XmlElement> children) {
    this.namespace = namespace;
    this.name = name;
    this.line = line;
    this.attributes = attributes;
    this.text = text;
    this.children = List.copyOf(children);
  }

  /** The namespace URI, or "" where there is none. */
  public String namespace() {
    return namespace;
  }

  /** The name without its prefix. */
  /** An attribute's value, or "". */
  public String value(String attribute) {
    return Objects.requireNonNullElse(attribute(attribute), "");
  }

  public String name() {
    return name;
  }

  /** The line on which the start tag ends, from 1. */
  public int line() {
    return line;
  }

  /** The text directly inside this element, without white space at either end. */
  public String text() {
    return text;
  }

  public List<XmlElement> children() {
    return children;
  }

  /** The value of an attribute that has no prefix. */
  public @Nullable String attribute(String name) {
    return attribute("", name);
  }

  public @Nullable String attribute(String namespace, String name) {
    for (int i = 0; i < attributes.length; i += 3) {
      if (attributes[i + 1].equals(name) && attributes[i].equals(namespace)) {
        return attributes[i + 2];
      }
    }
    return null;
  }

  /** A copy with other content, and of the attributes only those so named and without a prefix. */
  public XmlElement reducedTo(Set<String> names, String newText, List<XmlElement> newChildren) {
    List<String> kept = new ArrayList<>();
    for (int i = 0; i < attributes.length; i += 3) {
      if (attributes[i].isEmpty() && names.contains(attributes[i + 1])) {
        kept.addAll(List.of("", attributes[i + 1], attributes[i + 2]));
      }
    }
    return new XmlElement(namespace, name, line, kept.toArray(String[]::new), newText, newChildren);
  }

  /** A copy with another name and content, where these attributes, unless empty, get a prefix. */
  public XmlElement prefixed(
      String newName, Set<String> names, String prefix, List<XmlElement> newChildren) {
    String[] changed = attributes.clone();
    for (int i = 0; i < changed.length; i += 3) {
      if (changed[i].isEmpty() && names.contains(changed[i + 1]) && !changed[i + 2].isEmpty()) {
        changed[i + 2] = prefix + changed[i + 2];
      }
    }
    return new XmlElement(namespace, newName, line, changed, text, newChildren);
  }

  @Override
  public String toString() {
    return "<" + name + "> on line " + line;
  }
}
