package org.qosbind.internal.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.catalog.CatalogFile;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.InputLimits;

/**
 * Reading a large catalog takes many seconds, for which a model past a limit should not wait. So
 * its rows are only counted until a model is within the limits. For one use, by one thread.
 */
final class DeferredCatalog {
  /** Up to this size, reading at once is about as quick as trying the models first. */
  private static final int SMALL_BYTES = 1024 * 1024;

  private final List<Finding> errors = new ArrayList<>();
  private Catalog catalog = Catalog.EMPTY;

  /** The file, for as long as {@link #catalog} is only its outline. */
  private Sources.@Nullable File unread;

  DeferredCatalog(Sources.@Nullable File file) {
    if (file != null) {
      read(file, bytes -> open(file.name(), bytes));
    }
  }

  private CatalogFile open(String name, byte[] bytes) {
    if (bytes.length <= SMALL_BYTES) {
      return Catalog.read(name, bytes);
    }
    CatalogFile outline = Catalog.outline(name, bytes);
    if (outline.errors().isEmpty()) {
      // The file may be a pipe, which gives its content once.
      unread = new Sources.File(name, () -> bytes);
    }
    return outline;
  }

  private void read(Sources.File file, Function<byte[], CatalogFile> reader) {
    Optional<CatalogFile> read = file.read(errors, reader);
    read.ifPresent(found -> errors.addAll(found.errors()));
    catalog = read.map(CatalogFile::catalog).orElse(Catalog.unreadable(file.name()));
  }

  /** The model that {@code reader} gives, if the outline shows that it is past a limit. */
  Optional<ModelFile> refusal(Function<Catalog, ModelFile> reader) {
    return unread == null
        ? Optional.empty()
        : Optional.of(reader.apply(catalog)).filter(DeferredCatalog::isPastALimit);
  }

  Catalog whole() {
    Sources.File file = unread;
    if (file != null) {
      unread = null;
      catalog = Catalog.unreadable(file.name());
      read(file, bytes -> Catalog.read(file.name(), bytes));
    }
    return catalog;
  }

  /** The catalog's errors. Its rows stay unchecked if all the models are past a limit. */
  List<Finding> errors(List<ModelFile> models) {
    if (models.isEmpty() || !models.stream().allMatch(DeferredCatalog::isPastALimit)) {
      whole();
    }
    return errors;
  }

  private static boolean isPastALimit(ModelFile model) {
    return model.processes().isEmpty()
        ? model.errors().stream().anyMatch(InputLimits::isRefusal)
        : model.processes().stream()
            .allMatch(process -> process.errors().stream().anyMatch(InputLimits::isRefusal));
  }
}
