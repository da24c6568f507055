package org.qosbind.internal.model.bpmn;

import static org.qosbind.internal.model.graph.Remarks.LOOP_COUNT;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.qosbind.internal.model.graph.FlowGraph;
import org.qosbind.internal.model.graph.Parts;
import org.qosbind.internal.model.graph.Remarks;
import org.qosbind.internal.model.graph.Signal;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;

/** Reads the control flow of a BPMN process as a composition. */
public final class BpmnComposer {
  private static final int MOST_INSTANCES = Node.Loop.UNCOUNTED - 1;

  /** Of one escalation by one run of a called process. */
  private static final int MOST_THROWS = 1000;

  private final FlowNotes notes;
  private final Parts parts = new Parts();
  private final Remarks remarks;
  private final Map<XmlElement, Integer> contents = new HashMap<>();
  private final List<Frequency> frequencies = new ArrayList<>();
  private final Map<XmlElement, Integer> activities = new HashMap<>();
  private final List<XmlElement> scopes = new ArrayList<>();
  private final Throws thrown;
  private final Compensations compensations;

  private BpmnComposer(XmlElement process, FlowNotes notes, boolean called) {
    this.notes = notes;
    scopes.add(process);
    for (int i = 0; i < scopes.size(); i++) {
      Bpmn.children(scopes.get(i)).stream().filter(Bpmn::isScope).forEach(scopes::add);
    }
    thrown = new Throws(scopes, notes.eventCodes(), called);
    compensations = new Compensations(scopes);
    remarks = new Remarks(!Bpmn.value(process, "isExecutable").equals("false"));
  }

  /** Composes one process. Faults in the model or the notes become remarks. Thread-safe. */
  public static Composed compose(XmlElement process, FlowNotes notes) {
    return new BpmnComposer(process, notes, false).composeProcess();
  }

  /** How often each event leaves one run of the process, on average. */
  static Map<CallValues.Thrown, Double> escaping(XmlElement process, FlowNotes notes) {
    BpmnComposer composer = new BpmnComposer(process, notes, true);
    Map<CallValues.Thrown, Double> escaping = new HashMap<>();
    if (!composer.thrown.leaving().isEmpty() || !notes.raised().isEmpty()) {
      Map<Signal, Double> means = composer.parts.thrown(composer.composeScopes());
      composer
          .thrown
          .leaving()
          .forEach((signal, event) -> escaping.put(event, means.getOrDefault(signal, 0.0)));
    }
    escaping.values().removeIf(mean -> !(mean > 0 && Double.isFinite(mean)));
    return escaping;
  }

  private int composeScopes() {
    // Inner scopes first, so that no depth of nesting needs recursion.
    int root = Parts.NOTHING;
    for (int i = scopes.size() - 1; i >= 0; i--) {
      root = composeScope(scopes.get(i));
      contents.put(scopes.get(i), root);
    }
    return root;
  }

  private Composed composeProcess() {
    scopes.forEach(scope -> Bpmn.children(scope).forEach(this::warnOfLoopMarker));
    Composition composition = parts.build(composeScopes());
    Set<String> reached = composition.visits().keySet();
    notes.boundTasks().stream()
        .filter(task -> !reached.contains(task))
        .sorted()
        .forEach(task -> remarks.warning(task, "", "no route reaches it, so it counts as not run"));
    for (String event : parts.cuttingBranchesShort()) {
      remarks.warning(
          event,
          "",
          "it can break off parallel branches. The plan counts them in full, so the result is an"
              + " upper bound");
    }
    return new Composed(composition, remarks, frequencies);
  }

  private void warnOfLoopMarker(XmlElement element) {
    if (Bpmn.child(element, "standardLoopCharacteristics").isPresent()) {
      remarks.warning(
          Bpmn.id(element),
          "",
          "Camunda ignores its loop marker, so it counts as one run. To repeat it, make it"
              + " multi-instance or draw a flow back");
    }
  }

  private int composeScope(XmlElement scope) {
    Passages passages = new Passages(scope, thrown);
    int flow =
        new ScopeMapper(scope, builder(scope), passages)
            .reduce(node -> step(node, passages), thrown);
    // A terminate event ends its own scope, and the flow around that goes on.
    Set<String> own =
        Bpmn.children(scope).stream()
            .filter(node -> Bpmn.has(node, "terminate"))
            .map(Bpmn::id)
            .collect(Collectors.toSet());
    return withEventSubprocesses(scope, parts.mute(flow, s -> own.contains(s.catcher())), passages);
  }

  private int withEventSubprocesses(XmlElement scope, int flow, Passages passages) {
    GraphBuilder builder = builder(scope);
    List<Catchers.Event> events = new ArrayList<>();
    Map<String, Integer> handlers = new HashMap<>();
    for (XmlElement handler : Bpmn.children(scope)) {
      if (Bpmn.isEventSubprocess(handler)) {
        XmlElement trigger = Bpmn.child(handler, "startEvent").orElse(handler);
        String id = Bpmn.id(trigger);
        int part = step(handler, passages);
        handlers.put(id, part);
        events.add(
            new Catchers.Event(
                id, Bpmn.interrupts(trigger), builder.graph.addStep(id, part, true)));
      }
    }
    if (events.isEmpty()) {
      return flow;
    }
    new Catchers(builder)
        .run(builder.graph.start(), Bpmn.id(scope), flow, true, events, passages.throughScope());
    return afterSiblings(builder.reduce(), handlers);
  }

  /** Adds the runs of event subprocesses that catch what another one of their scope throws. */
  private int afterSiblings(int scope, Map<String, Integer> handlers) {
    int all = scope;
    for (Map.Entry<Signal, Double> entry : parts.thrown(scope).entrySet()) {
      String id = entry.getKey().catcher();
      Integer handler = handlers.get(id);
      boolean total = notes.probabilities().containsKey(id) || notes.counted().containsKey(id);
      if (handler != null && !total) {
        all = parts.seq(all, optional(handler, Math.min(1, entry.getValue())));
      }
    }
    return parts.mute(all, signal -> handlers.containsKey(signal.catcher()));
  }

  private GraphBuilder builder(XmlElement scope) {
    return new GraphBuilder(new FlowGraph(Bpmn.id(scope), parts, remarks), notes, frequencies);
  }

  private int optional(int part, double probability) {
    return parts.xor(part, probability, Parts.NOTHING, 1 - probability);
  }

  /** What runs when a token passes a flow node. */
  private int step(XmlElement element, Passages passages) {
    Compensations.Handler handler = compensations.of(element).orElse(null);
    if (handler == null) {
      return alone(element, passages);
    }
    // When the handler runs makes no difference to a sum, so it stands right behind its activity.
    String event = handler.event();
    double declared = notes.probabilities().getOrDefault(event, 0.0);
    Passage runs = Passage.instant(List.of(Bpmn.id(element)));
    frequencies.add(
        BranchShares.optional(event, Passages.start(handler.activity()), declared, runs));
    int undo = parts.mute(alone(handler.activity(), passages), signal -> true);
    int body = parts.seq(body(element), optional(undo, notes.share(event, declared)));
    return repeated(element, body, passages);
  }

  /** A node without its compensation. Made once, as a handler is also a node of its scope. */
  private int alone(XmlElement element, Passages passages) {
    return activities.computeIfAbsent(element, node -> repeated(node, body(node), passages));
  }

  private int body(XmlElement element) {
    int own = notes.step(Bpmn.id(element), parts);
    int body = parts.seq(own, contents.getOrDefault(element, Parts.NOTHING), raisedBy(element));
    return between(element, Transactions.BEFORE_EACH, body, Transactions.AFTER_EACH);
  }

  /** Throws what a call activity's process does, as far as that is caught. */
  private int raisedBy(XmlElement call) {
    Map<CallValues.Thrown, Double> events = notes.raised().get(Bpmn.id(call));
    if (events == null) {
      return Parts.NOTHING;
    }
    Map<Signal, Double> caught = new TreeMap<>(Comparator.comparing(Signal::catcher));
    events.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .forEach(
            event ->
                thrown
                    .of(call, event.getKey())
                    .ifPresent(signal -> caught.merge(signal, event.getValue(), Double::sum)));
    int beside = Parts.NOTHING;
    int ending = Parts.NOTHING;
    double ended = 0;
    for (Map.Entry<Signal, Double> each : caught.entrySet()) {
      int raise = parts.raise(each.getKey());
      double mean = each.getValue();
      if (each.getKey().ends()) {
        ending = ended == 0 ? raise : parts.xor(ending, ended, raise, mean);
        ended += mean;
      } else {
        int times = (int) Math.min(Math.ceil(mean), MOST_THROWS);
        int once = optional(raise, Math.min(1, mean / times));
        beside = parts.seq(beside, parts.loop(Bpmn.id(call), once, 1, times));
      }
    }
    return ended == 0 ? beside : parts.seq(beside, optional(ending, Math.min(1, ended)));
  }

  /** The part with its asynchronous continuations, where the notes have steps for them. */
  private int between(XmlElement element, String before, int part, String after) {
    String id = Bpmn.id(element);
    return parts.seq(notes.step(id + before, parts), part, notes.step(id + after, parts));
  }

  private int repeated(XmlElement element, int body, Passages passages) {
    int all =
        Bpmn.multiInstance(element)
            .map(loop -> instances(element, loop, body, passages))
            .orElse(body);
    return between(element, Transactions.BEFORE, all, Transactions.AFTER);
  }

  private int instances(XmlElement activity, XmlElement loop, int body, Passages passages) {
    if (body == Parts.NOTHING) {
      return body;
    }
    String id = Bpmn.id(activity);
    OptionalInt known = instanceCount(id, loop);
    int count = Math.min(known.orElse(1), MOST_INSTANCES);
    boolean inRow = Bpmn.value(loop, "isSequential").equals("true");
    IntUnaryOperator runs =
        n -> inRow ? parts.timesUnlessBroken(id, body, n) : parts.add(new Node.Copies(body, n));
    Passage passage =
        inRow ? passages.through(activity) : Passage.instant(List.of(InstanceCount.body(id)));
    // Runs that a throw breaks off would lower the counted mean, and so count twice.
    if (!inRow || parts.ending(body) == 0) {
      frequencies.add(new InstanceCount(id, count, passage));
    }
    Double counted = notes.counted().get(InstanceCount.body(id));
    if (counted == null) {
      return runs.applyAsInt(count);
    }
    double mean = Math.min(counted, known.isPresent() ? count : MOST_INSTANCES);
    int below = (int) mean;
    int usual = below == 0 ? Parts.NOTHING : runs.applyAsInt(below);
    if (mean > below) {
      usual = parts.xor(usual, below + 1 - mean, runs.applyAsInt(below + 1), mean - below);
    }
    // The declared count stays as a branch with probability 0, so that route constraints cover it.
    return Math.ceil(mean) < count ? parts.xor(usual, 1, runs.applyAsInt(count), 0) : usual;
  }

  private OptionalInt instanceCount(String id, XmlElement loop) {
    Integer stated = notes.loopCounts().get(id);
    if (stated != null) {
      return OptionalInt.of(stated);
    }
    String cardinality = Bpmn.child(loop, "loopCardinality").map(XmlElement::text).orElse("");
    String literal = cardinality.replaceFirst("^[$#]\\{(.*)}$", "$1").strip();
    if (literal.matches("[0-9]{1,9}")) {
      return OptionalInt.of(Integer.parseInt(literal));
    }
    remarks.warning(
        id, LOOP_COUNT, "the number of instances is not known, so it counts as 1. State it here");
    return OptionalInt.empty();
  }
}
