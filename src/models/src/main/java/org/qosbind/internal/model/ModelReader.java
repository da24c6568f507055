package org.qosbind.internal.model;

import static java.util.Objects.requireNonNull;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.model.xml.XmlException;
import org.qosbind.internal.model.xml.XmlReader;

/** Reads the annotations of a BPMN file. Thread-safe, and never throws on bad input. */
public final class ModelReader {
  private ModelReader() {}

  /** Reads a file that may be none of our business: without annotations it has no errors. */
  public static ModelFile read(String file, byte[] content, Catalog catalog) {
    ModelFile model = readExpectingBpmn(file, content, catalog);
    boolean foreign =
        model.processes().isEmpty() && !model.errors().isEmpty() && !mentionsQos(content);
    return foreign ? new ModelFile(file, List.of(), List.of()) : model;
  }

  /** As {@link #read}, but a file that is no BPMN is always an error. */
  public static ModelFile readExpectingBpmn(String file, byte[] content, Catalog catalog) {
    XmlElement definitions;
    try {
      definitions = XmlReader.read(content);
    } catch (XmlException e) {
      return unreadable(file, requireNonNull(e.getMessage()));
    }
    if (!definitions.name().equals("definitions")
        || !definitions.namespace().equals(Annotated.BPMN)) {
      return unreadable(file, "not BPMN 2.0: the root must be <definitions> of " + Annotated.BPMN);
    }
    List<ProcessModel> processes = new ArrayList<>();
    List<Finding> errors = new ArrayList<>();
    Set<String> earlierIds = new HashSet<>();
    Annotated.read(file, definitions, errors);
    for (XmlElement child : definitions.children()) {
      List<XmlElement> elements = Annotated.elementsUnder(child);
      List<XmlElement> annotated = elements.stream().filter(Annotated::hasAnnotations).toList();
      if (!Site.PROCESS.includes(child)) {
        annotated.forEach(misplaced -> Annotated.read(file, misplaced, errors));
      } else if (!annotated.isEmpty()) {
        processes.add(new ProcessReader(file, catalog).read(elements, earlierIds));
      }
    }
    return new ModelFile(file, processes, errors);
  }

  private static ModelFile unreadable(String file, String cause) {
    return new ModelFile(file, List.of(), List.of(new Finding(file, "", "", cause)));
  }

  /** Without their zero bytes, the wide encodings spell the prefix as the others do. */
  private static boolean mentionsQos(byte[] content) {
    String text = new String(content, StandardCharsets.ISO_8859_1);
    return Text.lower(text.replace("\0", "")).contains("qos.");
  }
}
