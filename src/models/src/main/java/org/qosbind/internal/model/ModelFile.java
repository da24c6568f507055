package org.qosbind.internal.model;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.qosbind.internal.model.text.Finding;

/**
 * What a model file says about QoS.
 *
 * @param processes those with an annotation, in the file's order
 * @param errors those that belong to no process
 * @param plain those without an annotation, which matter only to processes that call them
 */
public record ModelFile(
    String file, List<ProcessModel> processes, List<Finding> errors, List<ProcessModel> plain) {

  public ModelFile {
    processes = List.copyOf(processes);
    errors = List.copyOf(errors);
    plain = List.copyOf(plain);
  }

  public ModelFile(String file, List<ProcessModel> processes, List<Finding> errors) {
    this(file, processes, errors, List.of());
  }

  /** The processes that have a bound task or a mistake. */
  public List<ProcessModel> toPlan() {
    return processes.stream()
        .filter(process -> !process.errors().isEmpty() || !process.boundTasks().isEmpty())
        .toList();
  }

  /** The file with each annotated process changed, and without the plain ones. */
  public ModelFile map(UnaryOperator<ProcessModel> change) {
    return new ModelFile(file, processes.stream().map(change).toList(), errors);
  }

  List<ProcessModel> named(String id) {
    return Stream.concat(processes.stream(), plain.stream())
        .filter(p -> p.id().equals(id))
        .toList();
  }
}
