package org.qosbind.internal.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.Catalog;
import org.qosbind.internal.model.CatalogFile;
import org.qosbind.internal.model.Finding;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ModelReader;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files that a subcommand works on, and how they are loaded. */
final class Inputs {
  @Option(
      names = "--catalog",
      paramLabel = "FILE",
      description = "A CSV file with the candidates of each qos.service.")
  private @Nullable String catalogFile;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "BPMN files.")
  private List<String> modelFiles = new ArrayList<>();

  /** Every model in the order given, after the catalog if that has errors. */
  List<ModelFile> load() {
    List<ModelFile> files = new ArrayList<>();
    Catalog catalog = Catalog.EMPTY;
    if (catalogFile != null) {
      CatalogFile read = catalog(catalogFile);
      catalog = read.catalog();
      if (!read.errors().isEmpty()) {
        files.add(new ModelFile(catalogFile, List.of(), read.errors()));
      }
    }
    for (String file : modelFiles) {
      files.add(model(file, catalog));
    }
    return files;
  }

  private static CatalogFile catalog(String file) {
    try {
      return Catalog.read(file, Files.readAllBytes(Path.of(file)));
    } catch (IOException | InvalidPathException e) {
      return new CatalogFile(Catalog.unreadable(file), unreadable(file, e));
    }
  }

  private static ModelFile model(String file, Catalog catalog) {
    try {
      return ModelReader.readExpectingBpmn(file, Files.readAllBytes(Path.of(file)), catalog);
    } catch (IOException | InvalidPathException e) {
      return new ModelFile(file, List.of(), unreadable(file, e));
    }
  }

  private static List<Finding> unreadable(String file, Exception e) {
    String cause = e.getMessage();
    if (e instanceof NoSuchFileException) {
      cause = "there is no such file";
    } else if (e instanceof AccessDeniedException) {
      cause = "permission is denied";
    }
    return List.of(new Finding(file, "", "", "cannot be read: " + cause + "."));
  }
}
