package org.qosbind.internal.runtime.testkit;

/** Writes a BPMN file with one process, from its start event onwards. */
public final class Model {
  private final String key;
  private final StringBuilder properties = new StringBuilder();
  private final StringBuilder elements = new StringBuilder("<startEvent id='start'/>");
  private String last = "start";

  private Model(String key) {
    this.key = key;
  }

  public static Model process(String key) {
    return new Model(key);
  }

  /** Least cost with a mean time of at most {@code millis}. */
  public Model cheapestWithin(int millis) {
    return property("qos.weight.cost", "1")
        .property("qos.constraint.speed", "mean responseTime <= " + millis);
  }

  public Model property(String name, String value) {
    properties.append(propertyXml(name, value));
    return this;
  }

  public Model then(Step step) {
    elements.append(step.xml()).append(flow(last, step.id()));
    last = step.id();
    return this;
  }

  public Model parallel(Step... branches) {
    String fork = "fork_" + last;
    String join = "join_" + last;
    then(Step.of("parallelGateway", fork));
    for (Step branch : branches) {
      last = fork;
      then(branch);
      elements.append(flow(branch.id(), join));
    }
    elements.append(Step.of("parallelGateway", join).xml());
    last = join;
    return this;
  }

  /** A boundary event on the last step, which leads to {@code handler} and ends there. */
  public Model boundary(String eventDefinitionXml, Step handler) {
    String id = "boundary_" + handler.id();
    Step event = Step.of("boundaryEvent", id).attribute("attachedToRef='" + last + "'");
    return add(event.body(eventDefinitionXml).xml() + handler.xml() + flow(id, handler.id()));
  }

  /** An event subprocess whose start event leads to {@code handler}. */
  public Model eventSubprocess(boolean interrupting, String eventDefinitionXml, Step handler) {
    String id = "on_" + handler.id();
    Step event = Step.of("startEvent", id).attribute("isInterrupting='" + interrupting + "'");
    return add(
        Step.of("subProcess", "sub_" + handler.id())
            .attribute("triggeredByEvent='true'")
            .body(event.body(eventDefinitionXml).xml() + handler.xml() + flow(id, handler.id()))
            .xml());
  }

  private Model add(String xml) {
    elements.append(xml);
    return this;
  }

  public String key() {
    return key;
  }

  public String xml() {
    return """
        <definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'
            xmlns:camunda='http://camunda.org/schema/1.0/bpmn' targetNamespace='test'>
          <process id='%s' isExecutable='true'>%s%s<endEvent id='end'/>%s</process>
        </definitions>"""
        .formatted(key, extensionsXml(properties.toString(), ""), elements, flow(last, "end"));
  }

  private static String flow(String from, String to) {
    return "<sequenceFlow id='%1$s_%2$s' sourceRef='%1$s' targetRef='%2$s'/>".formatted(from, to);
  }

  static String propertyXml(String name, String value) {
    return "<camunda:property name='%s' value='%s'/>".formatted(name, value.replace("<", "&lt;"));
  }

  static String extensionsXml(String properties, String others) {
    String all =
        properties.isEmpty()
            ? others
            : "<camunda:properties>" + properties + "</camunda:properties>" + others;
    return all.isEmpty() ? "" : "<extensionElements>" + all + "</extensionElements>";
  }
}
