package org.qosbind.internal.model;

import java.util.List;

/** A catalog as far as it could be read. A process that needs a faulty part gets an error too. */
public record CatalogFile(Catalog catalog, List<Finding> errors) {

  public CatalogFile {
    errors = List.copyOf(errors);
  }
}
