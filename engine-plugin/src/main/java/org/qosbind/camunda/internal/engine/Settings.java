package org.qosbind.camunda.internal.engine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.camunda.bpm.engine.ProcessEngineException;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.runtime.Binder;
import org.qosbind.camunda.internal.runtime.Messages;
import org.qosbind.internal.model.Catalog;

/** The plugin's properties, as they stood when the engine was built. */
public record Settings(@Nullable String catalog, boolean recordChoices, long seed, int cacheSize) {

  /** The runtime state that these settings describe. One exception lists all their mistakes. */
  Binder newBinder() {
    List<String> mistakes = new ArrayList<>();
    if (cacheSize < 1) {
      mistakes.add("cacheSize: must be at least 1, but is " + cacheSize + ".");
    }
    Catalog services = readCatalog(mistakes);
    if (!mistakes.isEmpty()) {
      throw new ProcessEngineException(Messages.list("qosbind cannot start", mistakes));
    }
    return new Binder(
        services, seed == 0 ? ThreadLocalRandom.current().nextLong() : seed, cacheSize);
  }

  private Catalog readCatalog(List<String> mistakes) {
    if (catalog == null || catalog.isBlank()) {
      return Catalog.EMPTY;
    }
    try {
      var file = Catalog.read(catalog, Files.readAllBytes(Path.of(catalog).toAbsolutePath()));
      file.errors().forEach(error -> mistakes.add(error.toString()));
      return file.catalog();
    } catch (IOException | InvalidPathException e) {
      mistakes.add("catalog: cannot read '" + catalog + "': " + e);
      return Catalog.EMPTY;
    }
  }
}
