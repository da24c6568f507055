package org.qosbind.internal.runtime.definition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.runtime.support.FaultLog;

/** Reads definitions, each file once. Never throws, and never solves. Not thread-safe. */
public final class DefinitionReader {
  private final Catalog catalog;
  private final Map<String, ModelFile> files = new HashMap<>();

  public DefinitionReader(Catalog catalog) {
    this.catalog = catalog;
  }

  public ParsedDefinition read(DefinitionSource source) {
    ModelFile file;
    try {
      file =
          files.computeIfAbsent(
              source.file(),
              name ->
                  ModelReader.read(name, source.content().get(), catalog, source.calledFiles()));
    } catch (RuntimeException e) {
      FaultLog.TASKS.warn("read a model", e);
      return ParsedDefinition.of(
          source, catalog, null, List.of(source.file() + ": cannot be read: " + e));
    }
    List<String> mistakes = new ArrayList<>();
    file.errors().forEach(error -> mistakes.add(error.toString()));
    ProcessModel bound = null;
    for (ProcessModel model : file.processes()) {
      if (model.id().equals(source.key())) {
        model.errors().forEach(error -> mistakes.add(error.toString()));
        bound = model.boundTasks().isEmpty() ? null : model;
        if (bound == null && mistakes.isEmpty() && source.tasks().isEmpty()) {
          return ParsedDefinition.idle(source, model);
        }
      }
    }
    return ParsedDefinition.of(source, catalog, mistakes.isEmpty() ? bound : null, mistakes);
  }
}
