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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.CandidateQuota;
import org.qosbind.internal.model.annotation.Lookalikes;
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
  public record Called(Input input, Deployed definition, CalledFiles next) {}

  /** Reads a file that may have nothing to do with QoS: without annotations it has no errors. */
  public static ModelFile read(String file, byte[] content, Catalog catalog) {
    return read(file, content, catalog, site -> Optional.empty());
  }

  /** The same, where {@code called} finds the files of the processes that it calls. */
  public static ModelFile read(String file, byte[] content, Catalog catalog, CalledFiles called) {
    Function<Input, ModelFile> parser =
        input -> parse(input, catalog, Overlay.NONE, new HashSet<>(), new Lookalikes(input.file()));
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

  /**
   * Where the engine knows no definition, the caller's own file serves, unless a tenant is named.
   */
  private static List<Linker.Place> inEngine(
      ModelFile home, CallSite site, CalledFiles finder, Function<Called, ModelFile> parser) {
    boolean own = site.tenant().isEmpty() && !home.named(site.key()).isEmpty();
    return finder
        .find(site)
        .map(found -> List.of(new Linker.Place(parser.apply(found), found.definition())))
        .orElseGet(() -> own ? List.of(new Linker.Place(home, Deployed.NOWHERE)) : List.of());
  }

  /**
   * Reads a file that users want planned, so it is an error if it is no model, or if only another
   * namespace has annotations. The ids of its processes and their elements go to {@code ids}. Its
   * calls are not yet {@linkplain #link linked}.
   */
  public static ModelFile readModel(
      Input input, Catalog catalog, Overlay overlay, Set<String> ids) {
    Lookalikes lookalikes = new Lookalikes(input.file());
    ModelFile model = parse(input, catalog, overlay, ids, lookalikes);
    if (!model.toPlan().isEmpty() || lookalikes.foreign().isEmpty()) {
      return model;
    }
    List<Finding> errors = new ArrayList<>(model.errors());
    errors.addAll(lookalikes.foreign());
    return new ModelFile(
        input.file(), model.processes(), errors, List.of(), model.plain(), model.sources());
  }

  /** The {@code callers}, in which each process knows those of {@code all} that it calls. */
  public static List<ModelFile> link(List<ModelFile> callers, List<ModelFile> all) {
    Map<String, List<Linker.Place>> places = new HashMap<>();
    for (ModelFile file : all) {
      Stream.concat(file.processes().stream(), file.plain().stream())
          .map(ProcessModel::id)
          .distinct()
          .forEach(
              id ->
                  places
                      .computeIfAbsent(id, key -> new ArrayList<>())
                      .add(new Linker.Place(file, Deployed.NOWHERE)));
    }
    return Linker.link(
            callers,
            (home, site) ->
                home.named(site.key()).isEmpty()
                    ? places.getOrDefault(site.key(), List.of())
                    : List.of(new Linker.Place(home, Deployed.NOWHERE)))
        .stream()
        .map(ModelFile::showingIdleGoals)
        .toList();
  }

  private static ModelFile parse(
      Input input, Catalog catalog, Overlay overlay, Set<String> ids, Lookalikes lookalikes) {
    try {
      CandidateQuota.screen(input.content());
      return parse(
          input.file(), XmlReader.read(input.content()), catalog, overlay, ids, lookalikes);
    } catch (Mistake e) {
      return ModelFile.unreadable(input.file(), requireNonNull(e.getMessage()));
    }
  }

  private static ModelFile parse(
      String file,
      XmlElement definitions,
      Catalog catalog,
      Overlay overlay,
      Set<String> ids,
      Lookalikes lookalikes) {
    if (BpelProcess.isRoot(definitions)) {
      ProcessModel process = new ProcessReader(file, catalog, overlay).readBpel(definitions, ids);
      return new ModelFile(file, List.of(process), List.of());
    }
    if (!definitions.name().equals("definitions")
        || !definitions.namespace().equals(Bpmn.NAMESPACE)) {
      throw new Mistake(
          "not BPMN 2.0 or WS-BPEL: the root must be <definitions> of "
              + Bpmn.NAMESPACE
              + ", or else <process> of "
              + BpelProcess.NAMESPACE);
    }
    CandidateQuota quota = new CandidateQuota(catalog::size);
    Annotated.elementsUnder(definitions).stream()
        .filter(Site.CALL::includes)
        .forEach(task -> quota.take(task, overlay));
    List<ProcessModel> processes = new ArrayList<>();
    List<ProcessModel> plain = new ArrayList<>();
    Map<String, ProcessSource> sources = new HashMap<>();
    List<Finding> errors = new ArrayList<>();
    Map<String, String> codes = Bpmn.eventCodes(definitions);
    Map<String, List<XmlElement>> pools = Bpmn.pools(definitions);
    Set<XmlElement> linked =
        pools.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    Set<String> earlierIds = new HashSet<>();
    List<Finding> stray = new ArrayList<>(lookalikes.in(List.of(definitions)));
    Annotated.read(file, definitions, errors);
    for (XmlElement child : definitions.children()) {
      List<XmlElement> elements = Annotated.elementsUnder(child);
      List<XmlElement> annotated = elements.stream().filter(Annotated::hasAnnotations).toList();
      List<String> own =
          elements.stream().map(e -> e.attribute("id")).filter(Objects::nonNull).toList();
      List<Finding> doubts = lookalikes.in(elements);
      if (!Site.PROCESS.includes(child)) {
        stray.addAll(doubts);
        annotated.stream()
            .filter(element -> !linked.contains(element))
            .forEach(misplaced -> Annotated.read(file, misplaced, errors));
        continue;
      }
      ids.addAll(own);
      List<XmlElement> shown = pools.getOrDefault(Bpmn.id(child), List.of());
      sources.put(
          Bpmn.id(child),
          new ProcessSource(file, child, elements.size(), shown, codes, catalog, overlay));
      if (!annotated.isEmpty()
          || shown.stream().anyMatch(Annotated::hasAnnotations)
          || own.stream().anyMatch(overlay::names)) {
        ProcessModel process =
            new ProcessReader(file, catalog, overlay).read(elements, shown, earlierIds, codes);
        if (process.isToPlan()) {
          processes.add(process.linked(null, List.of(), doubts));
        } else {
          processes.add(process);
          stray.addAll(doubts);
        }
      } else {
        stray.addAll(doubts);
        plain.add(
            new ProcessReader(file, catalog, Overlay.NONE)
                .read(elements, shown, new HashSet<>(), codes));
      }
    }
    return new ModelFile(file, Capacities.shared(processes), errors, List.of(), plain, sources)
        .warning(stray);
  }

  /** Drops zero bytes, so that the prefix is also found in UTF-16 and UTF-32. */
  private static boolean mentionsQos(byte[] content) {
    String text = new String(content, StandardCharsets.ISO_8859_1);
    return Text.lower(text.replace("\0", "")).contains("qos.");
  }
}
