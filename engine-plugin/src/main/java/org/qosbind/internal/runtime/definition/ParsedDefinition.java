package org.qosbind.internal.runtime.definition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Task;

/**
 * What a definition's file and the catalog say.
 *
 * @param model null if there are mistakes: it is older than the plugin, or the catalog changed
 * @param tasks with mistakes, those whose endpoints can still be made out
 * @param services the catalog service of each task that names one
 */
public record ParsedDefinition(
    @Nullable ProcessModel model,
    List<Task> tasks,
    Map<String, String> services,
    List<String> mistakes) {

  public static ParsedDefinition of(
      DefinitionSource source, DefinitionReader.Result read, Catalog catalog) {
    Map<String, String> services = new HashMap<>();
    ProcessModel model = read.model();
    if (model != null) {
      model.boundTasks().forEach(task -> model.service(task).ifPresent(s -> services.put(task, s)));
      return new ParsedDefinition(model, model.problem().tasks(), services, List.of());
    }
    List<Task> salvaged = new ArrayList<>();
    source
        .tasks()
        .forEach(
            (task, notes) -> {
              notes.service().ifPresent(service -> services.put(task, service));
              List<Candidate> candidates =
                  notes.endpoints().isEmpty()
                      ? catalog.endpoints(notes.service().orElse(""))
                      : notes.endpoints();
              if (!candidates.isEmpty()) {
                salvaged.add(new Task(task, candidates));
              }
            });
    return new ParsedDefinition(null, salvaged, services, read.mistakes());
  }
}
