package org.qosbind.internal.model.catalog;

import java.util.List;
import org.qosbind.internal.model.text.Finding;

/** A catalog as far as it could be read. A process that needs a faulty part gets an error too. */
public record CatalogFile(Catalog catalog, List<Finding> errors) {

  public CatalogFile {
    errors = List.copyOf(errors);
  }
}
