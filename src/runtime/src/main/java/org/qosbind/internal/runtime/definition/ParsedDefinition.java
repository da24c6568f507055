package org.qosbind.internal.runtime.definition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.Capacities;
import org.qosbind.internal.model.Deployed;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.SteeredCall;
import org.qosbind.internal.model.annotation.TaskAnnotations;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.support.Messages;
import org.qosbind.internal.study.CalledProcessValues;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a definition's file and the catalog say.
 *
 * @param catalog the one that it was read with; empty if it names no service
 * @param model null without bound tasks, or if there are mistakes. A deployed definition can have
 *     some if it is older than the plugin, or the catalog has changed
 * @param tasks with mistakes, those whose endpoints can still be made out
 * @param services the catalog service of each task that names one
 * @param idle the model of a process that has goals, but no task to steer
 */
public record ParsedDefinition(
    DefinitionSource source,
    Catalog catalog,
    @Nullable ProcessModel model,
    List<Task> tasks,
    Map<String, String> services,
    List<String> mistakes,
    @Nullable ProcessModel idle) {
  private static final Logger LOG = LoggerFactory.getLogger(ParsedDefinition.class);

  static ParsedDefinition of(
      DefinitionSource source,
      Catalog catalog,
      @Nullable ProcessModel model,
      List<String> mistakes) {
    Map<String, String> services = new HashMap<>();
    List<Task> tasks = new ArrayList<>();
    if (model != null) {
      model.boundTasks().forEach(task -> model.service(task).ifPresent(s -> services.put(task, s)));
      tasks.addAll(model.problem().tasks());
    } else {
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
                  tasks.add(new Task(task, candidates));
                }
              });
    }
    return new ParsedDefinition(
        source,
        services.isEmpty() ? Catalog.EMPTY : catalog,
        model,
        tasks,
        services,
        mistakes,
        null);
  }

  /** For a process without a task to steer. One that it calls may yet be deployed. */
  static ParsedDefinition idle(DefinitionSource source, ProcessModel idle) {
    return new ParsedDefinition(source, Catalog.EMPTY, null, List.of(), Map.of(), List.of(), idle);
  }

  public boolean isIdle() {
    return idle != null;
  }

  /** The model, whether or not there is anything to plan. Its budgets count either way. */
  public @Nullable ProcessModel stated() {
    return model != null ? model : idle;
  }

  /** The calls that it steers, by path. */
  public Map<String, SteeredCall> steered() {
    return model == null ? Map.of() : model.steered();
  }

  /** The process in which a task is written: this one, or one that it steers. */
  public TaskOrigin origin(String task) {
    int end = task.lastIndexOf(SteeredCall.SEPARATOR);
    SteeredCall call = end < 0 ? null : steered().get(task.substring(0, end));
    if (call == null) {
      return new TaskOrigin(
          new Deployed(source.id(), source.version(), source.tenant()),
          source.key(),
          task,
          source.tasks().get(task));
    }
    String plain = task.substring(end + 1);
    return new TaskOrigin(call.definition(), call.key(), plain, call.tasks().get(plain));
  }

  /** Those of its own bound tasks and of the steered ones. */
  public Map<String, TaskAnnotations> annotations() {
    Map<String, TaskAnnotations> all = new HashMap<>(source.tasks());
    steered()
        .forEach(
            (path, call) ->
                call.tasks()
                    .forEach((task, notes) -> all.put(path + SteeredCall.SEPARATOR + task, notes)));
    return all;
  }

  public boolean awaitsCalledValues() {
    return model != null && model.awaitsCalledValues();
  }

  /** With the values of the processes that it calls. This runs the solver. */
  public ParsedDefinition resolved() {
    if (model == null || !model.awaitsCalledValues()) {
      return this;
    }
    ProcessModel whole = CalledProcessValues.resolve(model);
    List<String> errors = whole.errors().stream().map(Finding::toString).toList();
    return of(source, catalog, errors.isEmpty() ? whole : null, errors);
  }

  /** Those of the model, and of the catalog's rows that it uses. */
  public List<String> warnings(boolean rateIsMeasured) {
    ProcessModel read = stated();
    return read == null
        ? List.of()
        : read.warnings().stream()
            .filter(warning -> !(rateIsMeasured && Capacities.asksForRate(warning)))
            .map(Finding::toString)
            .toList();
  }

  /** Warnings on branches that add up and on repeats, where they bear on these constraints. */
  public List<String> burdens(List<String> broken) {
    if (model == null || broken.isEmpty()) {
      return List.of();
    }
    List<Constraint> constraints =
        model.goals().constraints().stream().filter(c -> broken.contains(c.name())).toList();
    return model.burdens(constraints);
  }

  /** Logs the warnings that are not among those {@code known}. */
  public void logWarnings(boolean rateIsMeasured, List<String> known) {
    warnings(rateIsMeasured).stream()
        .filter(warning -> !known.contains(warning))
        .forEach(warning -> LOG.warn("{}", warning));
  }

  public boolean hasOtherCatalogThan(Catalog current) {
    return !services.isEmpty() && !catalog.equals(current);
  }

  /**
   * Read again, and resolved. A catalog is checked only against the definitions that are loaded, so
   * it can break one that was loading at that time. That one keeps its candidates.
   */
  public ParsedDefinition with(Catalog current) {
    ParsedDefinition next = new DefinitionReader(current).read(source).resolved();
    if (model == null || next.model != null) {
      return next;
    }
    LOG.error(
        "{}",
        Messages.list(
            "The new catalog is not used for " + Messages.oneLine(source.id()), next.mistakes));
    return new ParsedDefinition(source, current, model, tasks, services, mistakes, idle).resolved();
  }
}
