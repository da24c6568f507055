package org.qosbind.internal.model;

import java.util.List;

/**
 * What a BPMN file says about QoS.
 *
 * @param processes those with an annotation, in the file's order
 * @param errors those that belong to no process
 */
public record ModelFile(String file, List<ProcessModel> processes, List<Finding> errors) {

  public ModelFile {
    processes = List.copyOf(processes);
    errors = List.copyOf(errors);
  }
}
