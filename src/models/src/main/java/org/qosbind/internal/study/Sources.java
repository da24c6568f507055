package org.qosbind.internal.study;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.Capacities;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.annotation.Overlay;
import org.qosbind.internal.model.annotation.Setting;
import org.qosbind.internal.model.annotation.WhatIf;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.InputFiles;

/**
 * All that the command line or the library is given to read. Immutable and thread-safe.
 *
 * @param settings they override the side files, and later ones override earlier ones
 */
public record Sources(
    List<File> models,
    @Nullable File catalog,
    List<File> sideFiles,
    List<Setting> settings,
    List<WhatIf> whatIfs) {

  /** Fetches a file's content. */
  public interface Content {
    byte[] read() throws IOException;
  }

  /** A file, with the name that messages use. */
  public record File(String name, Content content) {
    public static File at(String path) {
      return new File(path, () -> InputFiles.read(Path.of(path)));
    }

    /** What {@code reader} makes of the content, or nothing after an error, whatever its cause. */
    <T> Optional<T> read(Collection<Finding> errors, Function<byte[], T> reader) {
      return Isolation.attempt(
          () -> bytes(errors).map(reader),
          cause -> {
            errors.add(new Finding(name, "", "", "cannot be read: " + cause));
            return Optional.empty();
          });
    }

    private Optional<byte[]> bytes(Collection<Finding> errors) {
      try {
        return Optional.of(content.read());
      } catch (IOException | InvalidPathException e) {
        String cause = String.valueOf(e.getMessage()).replaceFirst("\\.$", "");
        if (e instanceof NoSuchFileException) {
          cause = "there is no such file";
        } else if (e instanceof AccessDeniedException) {
          cause = "permission is denied";
        }
        errors.add(new Finding(name, "", "", "cannot be read: " + cause + "."));
        return Optional.empty();
      }
    }
  }

  public Sources {
    models = List.copyOf(models);
    sideFiles = List.copyOf(sideFiles);
    settings = List.copyOf(settings);
    whatIfs = List.copyOf(whatIfs);
  }

  /**
   * Every model in the order given, after the catalog if that has errors. Where a setting cannot be
   * read or placed, only that is reported: a plan without it would answer another question.
   */
  public List<ModelFile> load() {
    DeferredCatalog services = new DeferredCatalog(catalog);
    List<Finding> errors = new ArrayList<>();
    List<Setting> all = new ArrayList<>();
    for (File file : sideFiles) {
      file.read(errors, bytes -> Setting.readAll(file.name, bytes, errors)).ifPresent(all::addAll);
    }
    all.addAll(settings);
    Overlay overlay = new Overlay(all, whatIfs);
    Set<String> ids = new LinkedHashSet<>();
    List<ModelFile> read = models(services, all, overlay, ids);
    // The element may be in a file that could not be read.
    if (read.stream().allMatch(file -> file.errors().isEmpty())) {
      overlay.checkElements(ids, errors);
      // A mistake in a process can hide its candidates.
      if (read.stream().flatMap(f -> f.processes().stream()).allMatch(p -> p.errors().isEmpty())) {
        overlay.whatIfs.check(errors);
      }
    }
    List<ModelFile> files = byFile(services.errors(read));
    files.addAll(errors.isEmpty() ? read : byFile(errors));
    return files;
  }

  private List<ModelFile> models(
      DeferredCatalog services, List<Setting> all, Overlay overlay, Set<String> ids) {
    List<ModelFile> files = new ArrayList<>();
    for (File model : models) {
      List<Finding> errors = new ArrayList<>();
      files.add(
          model
              .read(
                  errors,
                  bytes -> {
                    ModelReader.Input input = new ModelReader.Input(model.name, bytes);
                    // An overlay notes what it was used for, so a trial has its own.
                    return services
                        .refusal(
                            outline ->
                                ModelReader.readModel(
                                    input, outline, new Overlay(all, whatIfs), ids))
                        .orElseGet(
                            () -> ModelReader.readModel(input, services.whole(), overlay, ids));
                  })
              .orElseGet(() -> new ModelFile(model.name, List.of(), errors)));
    }
    // Once for the values of called processes, and again with the tasks that callers steer.
    return SharedBudgets.divide(Capacities.sharedAmong(withCalls(Capacities.sharedAmong(files))));
  }

  /** Together, each called process is planned once. After a fault, one by one shows whose it is. */
  private static List<ModelFile> withCalls(List<ModelFile> files) {
    return Isolation.attempt(
        () -> withCalls(files, files),
        cause -> files.stream().map(file -> withCalls(file, files)).toList());
  }

  private static ModelFile withCalls(ModelFile caller, List<ModelFile> all) {
    return Isolation.attempt(
        () -> withCalls(List.of(caller), all).get(0),
        cause -> ModelFile.unreadable(caller.file(), "its calls cannot be planned: " + cause));
  }

  private static List<ModelFile> withCalls(List<ModelFile> callers, List<ModelFile> all) {
    return CalledProcessValues.resolveAll(ModelReader.link(callers, all));
  }

  private static List<ModelFile> byFile(List<Finding> errors) {
    List<ModelFile> files = new ArrayList<>();
    errors.stream()
        .collect(groupingBy(Finding::file, LinkedHashMap::new, toList()))
        .forEach((file, found) -> files.add(new ModelFile(file, List.of(), found)));
    return files;
  }
}
