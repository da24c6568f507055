package org.qosbind.internal.model;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.CandidateQuota;
import org.qosbind.internal.model.annotation.Overlay;
import org.qosbind.internal.model.annotation.Site;
import org.qosbind.internal.model.bpel.BpelProcess;
import org.qosbind.internal.model.bpmn.Bpmn;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Mistake;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.model.xml.XmlReader;

/**
 * Reads BPMN and WS-BPEL files, and finds all errors that refuse a deployment. It plans nothing, so
 * a process may still {@linkplain ProcessModel#awaitsCalledValues() await the values} of those that
 * it calls. Thread-safe, and never throws on bad input.
 */
public final class ModelReader {
  private ModelReader() {}

  /** A file's name and content. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Input(String file, byte[] content) {}

  /** Finds the definition that an engine would start. Equal ones give the same answers. */
  public interface CalledFiles {
    Optional<Called> find(CallSite site);
  }

  /** A called process's file, and where its own calls lead. */
  public record Called(Input input, CalledFiles next) {}

  /** Reads a file that may have nothing to do with QoS: without annotations it has no errors. */
  public static ModelFile read(String file, byte[] content, Catalog catalog) {
    return read(file, content, catalog, site -> Optional.empty());
  }

  /** The same, where {@code called} finds the files of the processes that it calls. */
  public static ModelFile read(String file, byte[] content, Catalog catalog, CalledFiles called) {
    Function<Input, ModelFile> parser =
        input -> parse(input, catalog, Overlay.NONE, new HashSet<>());
    ModelFile model = parser.apply(new Input(file, content));
    if (model.processes().isEmpty() && !model.errors().isEmpty() && !mentionsQos(content)) {
      return new ModelFile(file, List.of(), List.of());
    }
    // By content, so that a recursion through several files comes back to the same processes.
    Map<List<Object>, ModelFile> parsed =
        new HashMap<>(Map.of(List.of(ByteBuffer.wrap(content), called), model));
    IdentityHashMap<ModelFile, CalledFiles> finders = new IdentityHashMap<>();
    finders.put(model, called);
    Function<Called, ModelFile> once =
        found -> {
          ModelFile read =
              parsed.computeIfAbsent(
                  List.of(ByteBuffer.wrap(found.input().content()), found.next()),
                  key -> parser.apply(found.input()));
          finders.put(read, found.next());
          return read;
        };
    return Linker.link(
            List.of(model),
            (home, site) -> inEngine(home, site, requireNonNull(finders.get(home)), once))
        .get(0);
  }

  /** The caller's own file is the one, unless the call names a tenant or a version. */
  private static List<ModelFile> inEngine(
      ModelFile home, CallSite site, CalledFiles finder, Function<Called, ModelFile> parser) {
    boolean own = site.tenant().isEmpty() && !home.named(site.key()).isEmpty();
    Optional<Called> found =
        own && !site.binding().startsWith("version") ? Optional.empty() : finder.find(site);
    return found.map(parser).or(() -> Optional.of(home).filter(file -> own)).stream().toList();
  }

  /**
   * Reads files whose processes may call each other. One that is no model is always an error. The
   * ids of all processes and their elements go to {@code ids}.
   */
  public static List<ModelFile> readAll(
      List<Input> inputs, Catalog catalog, Overlay overlay, Set<String> ids) {
    List<ModelFile> files =
        inputs.stream().map(input -> parse(input, catalog, overlay, ids)).toList();
    return Linker.link(
        files, (home, site) -> home.named(site.key()).isEmpty() ? files : List.of(home));
  }

  private static ModelFile parse(Input input, Catalog catalog, Overlay overlay, Set<String> ids) {
    String file = input.file();
    XmlElement definitions;
    try {
      definitions = XmlReader.read(input.content());
    } catch (Mistake e) {
      return unreadable(file, requireNonNull(e.getMessage()));
    }
    if (BpelProcess.isRoot(definitions)) {
      ProcessModel process =
          new ProcessReader(file, catalog, overlay, new CandidateQuota())
              .readBpel(definitions, ids);
      return new ModelFile(file, List.of(process), List.of());
    }
    if (!definitions.name().equals("definitions")
        || !definitions.namespace().equals(Bpmn.NAMESPACE)) {
      return unreadable(
          file,
          "not BPMN 2.0 or WS-BPEL: the root must be <definitions> of "
              + Bpmn.NAMESPACE
              + ", or else <process> of "
              + BpelProcess.NAMESPACE);
    }
    List<ProcessModel> processes = new ArrayList<>();
    List<ProcessModel> plain = new ArrayList<>();
    List<Finding> errors = new ArrayList<>();
    Map<String, String> codes = Bpmn.eventCodes(definitions);
    Set<String> earlierIds = new HashSet<>();
    CandidateQuota quota = new CandidateQuota();
    Annotated.read(file, definitions, errors);
    for (XmlElement child : definitions.children()) {
      List<XmlElement> elements = Annotated.elementsUnder(child);
      List<XmlElement> annotated = elements.stream().filter(Annotated::hasAnnotations).toList();
      List<String> own =
          elements.stream().map(e -> e.attribute("id")).filter(Objects::nonNull).toList();
      if (!Site.PROCESS.includes(child)) {
        annotated.forEach(misplaced -> Annotated.read(file, misplaced, errors));
        continue;
      }
      ids.addAll(own);
      if (!annotated.isEmpty() || own.stream().anyMatch(overlay::names)) {
        processes.add(
            new ProcessReader(file, catalog, overlay, quota).read(elements, earlierIds, codes));
      } else {
        plain.add(
            new ProcessReader(file, catalog, Overlay.NONE, quota)
                .read(elements, new HashSet<>(), codes));
      }
    }
    return new ModelFile(file, Capacities.shared(processes), errors, plain);
  }

  private static ModelFile unreadable(String file, String cause) {
    return new ModelFile(file, List.of(), List.of(new Finding(file, "", "", cause)));
  }

  /** Drops zero bytes, so that the prefix is also found in UTF-16 and UTF-32. */
  private static boolean mentionsQos(byte[] content) {
    String text = new String(content, StandardCharsets.ISO_8859_1);
    return Text.lower(text.replace("\0", "")).contains("qos.");
  }
}
