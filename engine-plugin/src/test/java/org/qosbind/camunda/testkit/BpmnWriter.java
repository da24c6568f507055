package org.qosbind.camunda.testkit;

import java.util.List;

/** Writes the nodes and flows of a generated process. A method that adds a node returns its id. */
public abstract class BpmnWriter {
  private StringBuilder scope = new StringBuilder();
  private StringBuilder associations = new StringBuilder();
  private int names;

  /** Returns what the writer adds, as the content of a process or subprocess. */
  protected String inside(Runnable writer) {
    StringBuilder outer = scope;
    StringBuilder outerAssociations = associations;
    scope = new StringBuilder();
    associations = new StringBuilder();
    writer.run();
    // The schema wants associations after all nodes and flows.
    String content = scope.append(associations).toString();
    scope = outer;
    associations = outerAssociations;
    return content;
  }

  protected String add(String tag, String id, String attributes, String content) {
    scope.append(element(tag, id, attributes, content));
    return id;
  }

  protected void associate(String from, String to) {
    String ends = "associationDirection='One' sourceRef='%s' targetRef='%s'".formatted(from, to);
    associations.append(element("association", name(), ends, ""));
  }

  protected String boundary(String on, boolean interrupts, String content) {
    return node(
        "boundaryEvent",
        "attachedToRef='%s' cancelActivity='%s'".formatted(on, interrupts),
        content);
  }

  protected String split(String tag, String from) {
    String id = name();
    scope.append(element(tag, id, "default='" + id + "else'", ""));
    return after(from, id);
  }

  protected String otherwise(String split, String to) {
    flow(split, to, split + "else", "");
    return to;
  }

  protected String merge(String... from) {
    String merge = node("exclusiveGateway", "", "");
    List.of(from).forEach(source -> flow(source, merge));
    return merge;
  }

  protected String after(String from, String node) {
    flow(from, node);
    return node;
  }

  protected void flow(String from, String to) {
    flow(from, to, name(), "");
  }

  protected void flow(String from, String to, String id, String content) {
    scope.append(
        element("sequenceFlow", id, "sourceRef='%s' targetRef='%s'".formatted(from, to), content));
  }

  protected String node(String tag, String attributes, String content) {
    String id = name();
    scope.append(element(tag, id, attributes, content));
    return id;
  }

  protected String name() {
    return "n" + names++;
  }

  protected static String element(String tag, String id, String attributes, String content) {
    return "<%s id='%s' %s>%s</%s>\n".formatted(tag, id, attributes, content, tag);
  }
}
