package org.qosbind.internal.model.bpmn;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.catalog.Catalog;

/**
 * Writes a process with Camunda's attributes from chains of ids. An id's first word says what it
 * is: see {@link #KINDS}. All service tasks are bound.
 */
final class Drawing {
  private static final String DELEGATE = "serviceTask c:class='Call'";
  private static final Map<String, String> KINDS =
      Map.ofEntries(
          Map.entry("start", "startEvent"),
          Map.entry("end", "endEvent"),
          Map.entry("and", "parallelGateway"),
          Map.entry("xor", "exclusiveGateway"),
          Map.entry("incl", "inclusiveGateway"),
          Map.entry("user", "userTask"),
          Map.entry("script", "scriptTask"),
          Map.entry("call", "callActivity"),
          Map.entry("timer", "intermediateCatchEvent"),
          Map.entry("on", "boundaryEvent"),
          Map.entry("connector", "serviceTask"),
          Map.entry("sync", DELEGATE),
          Map.entry("job", DELEGATE + " c:asyncBefore='true'"),
          Map.entry("free", DELEGATE + " c:asyncBefore='true' c:exclusive='false'"),
          Map.entry("ext", "serviceTask c:type='external'"));

  private final Map<String, String> tags = new LinkedHashMap<>();
  private final Map<String, String> extensions = new LinkedHashMap<>();
  private final Map<String, String> contents = new LinkedHashMap<>();
  private String others = "";

  Drawing(String... chains) {
    for (String chain : chains) {
      String[] ids = chain.split(" ", -1);
      for (int i = 0; i < ids.length; i++) {
        add(ids[i]);
        if (i > 0) {
          String flow = "sequenceFlow sourceRef='%s' targetRef='%s'".formatted(ids[i - 1], ids[i]);
          tags.put(ids[i - 1] + "-" + ids[i], flow);
        }
      }
    }
  }

  /** One block with these branches. */
  static Drawing parallel(String... branches) {
    String[] chains = new String[branches.length];
    Arrays.setAll(chains, i -> "start and " + branches[i] + " and9 end");
    return new Drawing(chains);
  }

  private void add(String id) {
    String tag = KINDS.get(id.replaceAll("\\d", ""));
    if (tags.putIfAbsent(id, tag) == null) {
      if (tag.startsWith("serviceTask")) {
        property(id, "qos.candidate.only", "url responseTime=100ms cost=1 availability=90%");
      } else if (id.startsWith("timer")) {
        content(id, "<timerEventDefinition/>");
      }
    }
  }

  Drawing attribute(String id, String xml) {
    tags.merge(id, " " + xml, String::concat);
    return this;
  }

  Drawing content(String id, String xml) {
    contents.put(id, xml);
    return this;
  }

  Drawing extension(String id, String xml) {
    extensions.merge(id, xml, String::concat);
    return this;
  }

  Drawing property(String id, String name, String value) {
    return extension(
        id, "<c:property name='%s' value='%s'/>".formatted(name, value.replace("<", "&lt;")));
  }

  Drawing goal(String name, String value) {
    return property("p", name, value);
  }

  /** Adds a process to the file, and has the call activity call it. */
  Drawing calling(String call, Drawing called) {
    others += called.process("q").replaceAll("(id|Ref)='(?!q')", "$1='q_");
    return attribute(call, "calledElement='q'");
  }

  private String inner(String id) {
    return "<extensionElements>%s</extensionElements>%s"
        .formatted(extensions.getOrDefault(id, ""), contents.getOrDefault(id, ""));
  }

  private String process(String key) {
    StringBuilder xml = new StringBuilder("<process id='" + key + "'>" + inner("p"));
    tags.forEach(
        (id, tag) ->
            xml.append("<%s id='%s'>%s</%s>".formatted(tag, id, inner(id), tag.split(" ", 2)[0])));
    return xml + "</process>";
  }

  ProcessModel model() {
    String xml =
        "<definitions xmlns='%s' xmlns:c='http://camunda.org/schema/1.0/bpmn'>%s%s</definitions>"
            .formatted(Bpmn.NAMESPACE, process("p"), others);
    return ModelReader.read("p.bpmn", xml.getBytes(UTF_8), Catalog.EMPTY).processes().get(0);
  }
}
