package org.qosbind.internal.runtime.definition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.study.CalledProcessValues;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the definitions of one deployment, each file once. Never throws. Not thread-safe. */
public final class DefinitionReader {
  private static final Logger LOG = LoggerFactory.getLogger(DefinitionReader.class);

  /** The model is null if there are mistakes, or if the process has no bound task. */
  public record Result(@Nullable ProcessModel model, List<String> mistakes) {}

  private final Catalog catalog;
  private final Map<String, ModelFile> files = new HashMap<>();

  public DefinitionReader(Catalog catalog) {
    this.catalog = catalog;
  }

  public Result read(DefinitionSource source) {
    ModelFile file;
    try {
      file =
          files.computeIfAbsent(
              source.file(),
              name ->
                  ModelReader.read(name, source.content().get(), catalog, source.calledFiles())
                      .map(CalledProcessValues::resolve));
    } catch (RuntimeException e) {
      LOG.debug("Reading a model failed", e);
      return new Result(null, List.of(source.file() + ": cannot be read: " + e));
    }
    List<String> mistakes = new ArrayList<>();
    file.errors().forEach(error -> mistakes.add(error.toString()));
    ProcessModel bound = null;
    for (ProcessModel model : file.processes()) {
      if (model.id().equals(source.key())) {
        model.errors().forEach(error -> mistakes.add(error.toString()));
        bound = model.boundTasks().isEmpty() ? null : model;
      }
    }
    return new Result(mistakes.isEmpty() ? bound : null, mistakes);
  }
}
