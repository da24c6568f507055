package org.qosbind.internal.runtime.testkit;

/** One flow node of a {@link Model}. Attributes and inner elements are given as XML. */
public record Step(
    String tag, String id, String attributes, String properties, String extensions, String body) {

  public static Step of(String tag, String id) {
    return new Step(tag, id, "", "", "", "");
  }

  /** A service task that reports to {@link Calls}. */
  public static Step service(String id) {
    return of("serviceTask", id).implementation("camunda:delegateExpression='${calls}'");
  }

  /** A service task with the candidates "fast" (50 ms, cost 3) and "cheap" (150 ms, cost 1). */
  public static Step fastOrCheap(String id) {
    return service(id)
        .candidate("fast", "fast-url cost=3 responseTime=50ms")
        .candidate("cheap", "cheap-url cost=1 responseTime=150ms");
  }

  /** A step at which instances wait until they are signalled. */
  public static Step waiting(String id) {
    return of("receiveTask", id);
  }

  public Step tag(String changed) {
    return new Step(changed, id, attributes, properties, extensions, body);
  }

  /** Replaces all attributes. */
  public Step implementation(String xml) {
    return new Step(tag, id, xml, properties, extensions, body);
  }

  public Step attribute(String xml) {
    return implementation(attributes + " " + xml);
  }

  public Step candidate(String candidateId, String value) {
    return property("qos.candidate." + candidateId, value);
  }

  public Step property(String name, String value) {
    return new Step(
        tag, id, attributes, properties + Model.propertyXml(name, value), extensions, body);
  }

  public Step extension(String xml) {
    return new Step(tag, id, attributes, properties, extensions + xml, body);
  }

  public Step mapping(String parametersXml) {
    return extension("<camunda:inputOutput>" + parametersXml + "</camunda:inputOutput>");
  }

  public static String input(String name, String value) {
    return "<camunda:inputParameter name='%s'>%s</camunda:inputParameter>".formatted(name, value);
  }

  public static String output(String name, String value) {
    return "<camunda:outputParameter name='%s'>%s</camunda:outputParameter>".formatted(name, value);
  }

  public Step body(String xml) {
    return new Step(tag, id, attributes, properties, extensions, body + xml);
  }

  public Step multiInstance(boolean sequential, int count) {
    return body(
        """
        <multiInstanceLoopCharacteristics isSequential='%s'>
          <loopCardinality>%s</loopCardinality>
        </multiInstanceLoopCharacteristics>"""
            .formatted(sequential, count));
  }

  String xml() {
    return "<%s id='%s' %s>%s%s</%s>"
        .formatted(tag, id, attributes, Model.extensionsXml(properties, extensions), body, tag);
  }
}
