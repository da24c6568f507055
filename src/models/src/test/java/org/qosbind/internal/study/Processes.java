package org.qosbind.internal.study;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.annotation.Setting;
import org.qosbind.internal.model.annotation.WhatIf;

/** Writes small processes that call each other, and reads them as the command line does. */
final class Processes {
  private Processes() {}

  /** Steps in a row, with the ids s1, s2 and so on. Each writes its own id as {@code #}. */
  static String process(String id, String notes, String... steps) {
    StringBuilder xml = new StringBuilder("<process id='" + id + "'>" + notes);
    xml.append("<startEvent id='s0'/>");
    for (int i = 1; i <= steps.length; i++) {
      xml.append(steps[i - 1].replace("#", "s" + i)).append(flow("s" + (i - 1), "s" + i));
    }
    return xml + "</process>";
  }

  /** A task whose candidates a, b and so on have these values. */
  static String task(String... candidates) {
    List<String> notes = new ArrayList<>();
    for (String values : candidates) {
      notes.add("candidate." + (char) ('a' + notes.size()) + "=url " + values);
    }
    return "<serviceTask id='#'>" + notes(notes.toArray(String[]::new)) + "</serviceTask>";
  }

  static String call(String key, String... notes) {
    return "<callActivity id='#' calledElement='" + key + "'>" + notes(notes) + "</callActivity>";
  }

  static String flow(String from, String to, String... notes) {
    return "<sequenceFlow id='%1$s-%2$s' sourceRef='%1$s' targetRef='%2$s'>%3$s</sequenceFlow>"
        .formatted(from, to, notes(notes));
  }

  /** Each is {@code name=value}, without the prefix. */
  static String notes(String... notes) {
    StringBuilder xml = new StringBuilder();
    for (String note : notes) {
      String[] halves = note.replace("<", "&lt;").split("=", 2);
      xml.append("<c:property name='qos.%s' value='%s'/>".formatted(halves[0], halves[1]));
    }
    return notes.length == 0
        ? ""
        : "<extensionElements><c:properties>" + xml + "</c:properties></extensionElements>";
  }

  static byte[] file(String content) {
    return ("<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'"
            + " xmlns:c='http://camunda.org/schema/1.0/bpmn'>"
            + content
            + "</definitions>")
        .getBytes(StandardCharsets.UTF_8);
  }

  /** The first process of the first file. */
  static ProcessModel first(String... files) {
    return load(List.of(), List.of(), files).get(0).processes().get(0);
  }

  static List<ModelFile> load(List<Setting> settings, List<WhatIf> whatIfs, String... files) {
    List<Sources.File> models = new ArrayList<>();
    for (String content : files) {
      models.add(new Sources.File(models.size() + ".bpmn", () -> file(content)));
    }
    return new Sources(models, null, List.of(), settings, whatIfs).load();
  }
}
