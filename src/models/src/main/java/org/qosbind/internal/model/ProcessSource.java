package org.qosbind.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Overlay;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.xml.XmlElement;

/**
 * All that it takes to read a BPMN process again, as part of a tree of calls.
 *
 * @param size the number of its elements
 */
public record ProcessSource(
    String file,
    XmlElement process,
    int size,
    List<XmlElement> pools,
    Map<String, String> eventCodes,
    Catalog catalog,
    Overlay overlay) {

  /** The process's annotations. A setting for all processes is none of its own. */
  Annotated own() {
    return Annotated.read(file, process, pools, overlay.onNamedElements(), new ArrayList<>());
  }
}
