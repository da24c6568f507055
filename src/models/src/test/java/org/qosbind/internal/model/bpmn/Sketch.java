package org.qosbind.internal.model.bpmn;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.model.xml.XmlReader;
import org.qosbind.internal.problem.Qos;

/**
 * Writes BPMN from chains such as {@code "start a xor p=0.3 n=2 a"}. A name that begins with start,
 * end, xor, and or incl is that event or gateway, and any other is a bound task. Between two names,
 * p= and n= annotate the flow, whose id is "from-to".
 */
public final class Sketch {
  record Flow(String id, String from, String to) {}

  private static final Map<String, String> TAGS =
      Map.of(
          "start", "startEvent",
          "end", "endEvent",
          "xor", "exclusiveGateway",
          "and", "parallelGateway",
          "incl", "inclusiveGateway");

  private static final String ERRORS =
      "<error id='late' errorCode='1'/><error id='overdue' errorCode='1'/>"
          + "<error id='broke' errorCode='2'/><error id='any'/>";

  final Map<String, List<Flow>> flowsFrom = new HashMap<>();
  final Map<String, List<Flow>> flowsTo = new HashMap<>();
  final Map<String, Double> probabilities = new HashMap<>();
  final Map<String, Integer> counts = new HashMap<>();
  final Map<String, Qos> fixed = new HashMap<>();
  final Set<String> tasks = new HashSet<>();
  private final Map<String, String> elements = new LinkedHashMap<>();

  public static Sketch of(String... chains) {
    Sketch sketch = new Sketch();
    for (String chain : chains) {
      sketch.chain(chain);
    }
    return sketch;
  }

  Sketch chain(String chain) {
    String previous = null;
    List<String> notes = new ArrayList<>();
    for (String word : chain.split(" ", -1)) {
      if (word.contains("=")) {
        notes.add(word);
        continue;
      }
      elements.computeIfAbsent(word, this::node);
      if (previous != null) {
        String id = flow(previous, word);
        notes.forEach(note -> note(id, note));
        notes.clear();
      }
      previous = word;
    }
    return this;
  }

  Sketch note(String id, String note) {
    if (note.startsWith("p=")) {
      probabilities.put(id, Double.valueOf(note.substring(2)));
    } else {
      counts.put(id, Integer.valueOf(note.substring(2)));
    }
    return this;
  }

  /** Replaces an element. Only a service task stays bound. */
  Sketch element(String id, String tag, String attributes, String content) {
    if (!tag.equals("serviceTask")) {
      tasks.remove(id);
    }
    elements.put(id, "<%s id='%s' %s>%s</%s>".formatted(tag, id, attributes, content, tag));
    return this;
  }

  Sketch boundary(String id, String on, boolean interrupting) {
    String attributes = "attachedToRef='%s' cancelActivity='%s'".formatted(on, interrupting);
    return element(id, "boundaryEvent", attributes, "");
  }

  /** Makes an element an event of a kind such as "error", with the id of its error or "". */
  Sketch event(String id, String tag, String attributes, String kind, String reference) {
    String definition = "<%sEventDefinition %sRef='%s'/>".formatted(kind, kind, reference);
    return element(id, tag, attributes, definition);
  }

  /** Gives a condition to each of these flows. */
  Sketch conditions(String... flows) {
    for (String flow : flows) {
      elements.compute(flow, (id, xml) -> xml.replace("></", "><conditionExpression/></"));
    }
    return this;
  }

  Sketch subprocess(String id, String attributes, String extra, Sketch inner) {
    tasks.addAll(inner.tasks);
    probabilities.putAll(inner.probabilities);
    counts.putAll(inner.counts);
    return element(id, "subProcess", attributes, extra + inner.content());
  }

  Composed compose() {
    XmlElement root = XmlReader.read(document(content()));
    FlowNotes notes =
        new FlowNotes(tasks, fixed, probabilities, counts, Map.of(), Bpmn.eventCodes(root));
    Composed composed = BpmnComposer.compose(root.children().get(0), notes);
    assertThat(new StrippedProcess(root.children().get(0), notes).compose(Map.of()))
        .isEqualTo(composed);
    return composed;
  }

  /** The sketch as users would annotate it, with one candidate for each task. */
  public ProcessModel model() {
    String xml = content().replaceAll("<(\\w+)( id='[^']*')/>", "<$1$2></$1>");
    xml =
        Pattern.compile(" id='([^']*)'[^>]*>")
            .matcher(xml)
            .replaceAll(tag -> "$0" + annotations(tag.group(1)));
    return ModelReader.read("sketch.bpmn", document(xml), Catalog.EMPTY).processes().get(0);
  }

  private String annotations(String id) {
    String all =
        property("qos.candidate.only", tasks.contains(id) ? "endpoint cost=1" : null)
            + property("qos.probability", probabilities.get(id))
            + property("qos.loopCount", counts.get(id));
    return all.isEmpty() ? "" : "<extensionElements>" + all + "</extensionElements>";
  }

  private static String property(String name, Object value) {
    return value == null
        ? ""
        : "<property xmlns='http://camunda.org/schema/1.0/bpmn' name='%s' value='%s'/>"
            .formatted(name, value);
  }

  private static byte[] document(String content) {
    String start = "<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'>";
    return (start + "<process id='process'>" + content + "</process>" + ERRORS + "</definitions>")
        .getBytes(UTF_8);
  }

  private String content() {
    return String.join("", elements.values());
  }

  private String node(String id) {
    for (Map.Entry<String, String> tag : TAGS.entrySet()) {
      if (id.startsWith(tag.getKey())) {
        return "<%s id='%s'/>".formatted(tag.getValue(), id);
      }
    }
    tasks.add(id);
    return "<serviceTask id='%s'/>".formatted(id);
  }

  private String flow(String from, String to) {
    String id = from + "-" + to;
    while (elements.containsKey(id)) {
      id += "+";
    }
    element(id, "sequenceFlow", "sourceRef='%s' targetRef='%s'".formatted(from, to), "");
    Flow flow = new Flow(id, from, to);
    flowsFrom.computeIfAbsent(from, k -> new ArrayList<>()).add(flow);
    flowsTo.computeIfAbsent(to, k -> new ArrayList<>()).add(flow);
    return id;
  }
}
