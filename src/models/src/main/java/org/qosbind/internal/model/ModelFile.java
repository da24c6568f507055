package org.qosbind.internal.model;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.qosbind.internal.model.text.Finding;

/**
 * What a model file says about QoS.
 *
 * @param processes those with an annotation, in the file's order
 * @param errors those that belong to no process
 * @param warnings those that no process carries, since none is to be planned
 * @param plain those without an annotation, which matter only to processes that call them
 * @param sources of its BPMN processes by id, until their calls are linked
 */
public record ModelFile(
    String file,
    List<ProcessModel> processes,
    List<Finding> errors,
    List<Finding> warnings,
    List<ProcessModel> plain,
    Map<String, ProcessSource> sources) {

  public ModelFile {
    processes = List.copyOf(processes);
    errors = List.copyOf(errors);
    warnings = List.copyOf(warnings);
    plain = List.copyOf(plain);
    sources = Map.copyOf(sources);
  }

  public ModelFile(String file, List<ProcessModel> processes, List<Finding> errors) {
    this(file, processes, errors, List.of(), List.of(), Map.of());
  }

  /** A file of which nothing is known but its mistake. */
  public static ModelFile unreadable(String file, String cause) {
    return new ModelFile(file, List.of(), List.of(new Finding(file, "", "", cause)));
  }

  /** The file with warnings that belong to none of its processes. Those to be planned show them. */
  ModelFile warning(List<Finding> stray) {
    if (toPlan().isEmpty()) {
      return new ModelFile(file, processes, errors, stray, plain, sources);
    }
    List<ProcessModel> warned =
        processes.stream().map(p -> p.linked(null, List.of(), stray)).toList();
    return new ModelFile(file, warned, errors, List.of(), plain, sources);
  }

  /** What is said of the processes that have goals, but nothing to plan. */
  public List<Finding> idleGoals() {
    return processes.stream()
        .filter(process -> process.statesGoals() && !process.isToPlan())
        .flatMap(process -> process.warnings().stream())
        .distinct()
        .toList();
  }

  /** The file in which the processes to be planned also show the {@link #idleGoals()}. */
  public ModelFile showingIdleGoals() {
    List<Finding> idle = idleGoals();
    return map(
        process ->
            process.isToPlan()
                ? process.withWarnings(
                    Stream.concat(process.warnings().stream(), idle.stream()).distinct().toList())
                : process);
  }

  /** The processes that have a bound task or a mistake. */
  public List<ProcessModel> toPlan() {
    return processes.stream().filter(ProcessModel::isToPlan).toList();
  }

  /** The file with each annotated process changed, and without the plain ones. */
  public ModelFile map(UnaryOperator<ProcessModel> change) {
    return new ModelFile(
        file, processes.stream().map(change).toList(), errors, warnings, List.of(), Map.of());
  }

  List<ProcessModel> named(String id) {
    return Stream.concat(processes.stream(), plain.stream())
        .filter(p -> p.id().equals(id))
        .toList();
  }
}
