package org.qosbind.internal.model.bpmn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.graph.Signal;
import org.qosbind.internal.model.xml.XmlElement;

/** Finds the event that catches each error, escalation and cancellation, as Camunda does. */
final class Throws {
  private static final List<String> KINDS = List.of("error", "escalation", "cancel");

  /** Catchers of one code ("" for any) on or in one activity or scope. */
  private record Slot(String place, boolean boundary, String kind, String code) {}

  private final Map<String, String> codes;
  private final Map<XmlElement, XmlElement> parents = new HashMap<>();
  private final Map<Slot, XmlElement> catchers = new HashMap<>();
  private final Map<XmlElement, Signal> signals = new HashMap<>();
  private final Map<String, List<String>> escapes = new HashMap<>();

  /** Whether what the process does not catch goes on to a caller. */
  private final boolean called;

  private final Map<Signal, CallValues.Thrown> leaving = new HashMap<>();

  /** Reads all scopes of one process. For the codes, see {@link FlowNotes#eventCodes()}. */
  Throws(List<XmlElement> scopes, Map<String, String> codes, boolean called) {
    this.called = called;
    this.codes = codes;
    List<XmlElement> throwers = new ArrayList<>();
    for (XmlElement scope : scopes) {
      for (XmlElement node : Bpmn.children(scope)) {
        parents.put(node, scope);
        if (Bpmn.is(node, "boundaryEvent")) {
          register(Bpmn.value(node, "attachedToRef"), node);
        } else if (Bpmn.isEventSubprocess(node)) {
          Bpmn.child(node, "startEvent").ifPresent(start -> register(Bpmn.id(scope), start));
        } else if (Bpmn.is(node, "endEvent") || Bpmn.is(node, "intermediateThrowEvent")) {
          throwers.add(node);
        }
      }
    }
    throwers.forEach(this::resolve);
  }

  /** What the node throws, if that is caught. A terminate event is its own catcher. */
  Optional<Signal> of(XmlElement node) {
    return Optional.ofNullable(signals.get(node));
  }

  /** What comes of an event that a call activity's process throws, if that is caught. */
  Optional<Signal> of(XmlElement call, CallValues.Thrown event) {
    return climb(call, call, event, new ArrayList<>());
  }

  /** The signals that go on to a caller. */
  Map<Signal, CallValues.Thrown> leaving() {
    return leaving;
  }

  /** The events within a scope that break it off, other than by its own boundary events. */
  List<String> escaping(XmlElement scope) {
    return escapes.getOrDefault(Bpmn.id(scope), List.of());
  }

  private void register(String place, XmlElement event) {
    for (String kind : KINDS) {
      code(event, kind)
          .map(code -> new Slot(place, Bpmn.is(event, "boundaryEvent"), kind, code))
          .ifPresent(slot -> catchers.putIfAbsent(slot, event));
    }
  }

  private void resolve(XmlElement thrower) {
    if (Bpmn.has(thrower, "terminate")) {
      signals.put(thrower, new Signal(Bpmn.id(thrower), true));
    }
    for (String kind : KINDS) {
      code(thrower, kind).ifPresent(code -> note(thrower, new CallValues.Thrown(kind, code)));
    }
  }

  /** Looks for the catcher from {@code first} outwards, and lists the scopes that are left. */
  private Optional<Signal> climb(
      XmlElement thrower, @Nullable XmlElement first, CallValues.Thrown event, List<String> left) {
    XmlElement inner = thrower;
    for (XmlElement scope = first; scope != null; scope = parents.get(scope)) {
      for (boolean boundary : new boolean[] {false, true}) {
        for (String wanted : List.of(event.code(), "")) {
          XmlElement catcher =
              catchers.get(new Slot(Bpmn.id(scope), boundary, event.kind(), wanted));
          // An event subprocess does not catch what it throws itself.
          if (catcher != null && !inner.equals(parents.get(catcher))) {
            return Optional.of(new Signal(Bpmn.id(catcher), Bpmn.interrupts(catcher)));
          }
        }
      }
      left.add(Bpmn.id(scope));
      inner = scope;
    }
    if (!called || event.kind().equals("cancel")) {
      return Optional.empty();
    }
    // No id has a space. Whether an escalation interrupts is for the caller to say.
    Signal signal = new Signal(event.kind() + " " + event.code(), event.kind().equals("error"));
    leaving.put(signal, event);
    return Optional.of(signal);
  }

  private void note(XmlElement thrower, CallValues.Thrown event) {
    List<String> left = new ArrayList<>();
    Signal signal = climb(thrower, parents.get(thrower), event, left).orElse(null);
    if (signal == null) {
      return;
    }
    signals.put(thrower, signal);
    if (signal.ends()) {
      left.forEach(
          scope -> escapes.computeIfAbsent(scope, k -> new ArrayList<>()).add(Bpmn.id(thrower)));
    }
  }

  private Optional<String> code(XmlElement event, String kind) {
    return Bpmn.child(event, kind + "EventDefinition")
        .map(definition -> Bpmn.value(definition, kind + "Ref"))
        .map(reference -> codes.getOrDefault(reference, reference));
  }
}
