package org.qosbind.internal.model.graph;

/** Takes the errors and warnings about a flow graph. A property of "" means the element itself. */
public interface Report {
  String PROBABILITY = "qos.probability";
  String LOOP_COUNT = "qos.loopCount";

  void error(String element, String property, String message);

  void warning(String element, String property, String message);
}
