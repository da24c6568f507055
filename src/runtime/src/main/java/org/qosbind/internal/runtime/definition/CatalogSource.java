package org.qosbind.internal.runtime.definition;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Base64;
import java.util.List;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.catalog.CatalogFile;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.InputFiles;

/** Where the catalog comes from. */
public record CatalogSource(String path) {
  public static final CatalogSource NONE = new CatalogSource("");

  /** What the file held at one moment. With mistakes, the catalog must not be used. */
  public record Reading(Catalog catalog, String base64, List<String> mistakes) {}

  public Reading read() {
    if (equals(NONE)) {
      return new Reading(Catalog.EMPTY, "", List.of());
    }
    try {
      return parse(InputFiles.read(Path.of(path).toAbsolutePath()));
    } catch (IOException | InvalidPathException e) {
      return new Reading(Catalog.EMPTY, "", List.of("catalog: cannot read '" + path + "': " + e));
    }
  }

  Reading parse(byte[] content) {
    CatalogFile file = Catalog.read(path, content);
    List<String> mistakes = file.errors().stream().map(Finding::toString).toList();
    return new Reading(file.catalog(), Base64.getEncoder().encodeToString(content), mistakes);
  }

  /** Differs whenever the file was written or replaced. */
  String stamp() {
    try {
      BasicFileAttributes file = Files.readAttributes(Path.of(path), BasicFileAttributes.class);
      return file.lastModifiedTime() + " " + file.size() + " " + file.fileKey();
    } catch (IOException | InvalidPathException e) {
      return "missing";
    }
  }
}
