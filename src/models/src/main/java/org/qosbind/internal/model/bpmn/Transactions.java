package org.qosbind.internal.model.bpmn;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Site;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.problem.Node;

/** Where Camunda ends one transaction of a process and starts the next. Immutable. */
public final class Transactions {

  /**
   * Ends of the names of the steps that stand for asynchronous continuations. No id has a space.
   */
  static final String BEFORE = " before";

  static final String AFTER = " after";
  static final String BEFORE_EACH = " before each";
  static final String AFTER_EACH = " after each";

  /**
   * A step in which no transaction is open, and the transaction that follows it.
   *
   * @param exclusive whether that is a job which keeps the instance's other such jobs waiting
   * @param waits whether the step waits for more than a job executor
   */
  record Pause(boolean exclusive, boolean waits, JobRuns runs) {}

  private static final Pause WAIT = new Pause(false, true, JobRuns.ONCE);

  private final Set<String> steps;
  private final Map<String, Pause> pauses;

  private Transactions(Set<String> steps, Map<String, Pause> pauses) {
    this.steps = steps;
    this.pauses = pauses;
  }

  /** Reads all elements of one process. */
  public static Transactions of(Collection<XmlElement> elements) {
    Set<String> steps = new HashSet<>();
    Map<String, Pause> pauses = new HashMap<>();
    for (XmlElement node : elements) {
      String id = Bpmn.id(node);
      if (id.isEmpty() || !Bpmn.isFlowNode(node)) {
        continue;
      }
      if (!Bpmn.isGateway(node)) {
        steps.add(id);
      }
      continuations(node, id + BEFORE, id + AFTER, pauses);
      Bpmn.multiInstance(node)
          .ifPresent(each -> continuations(each, id + BEFORE_EACH, id + AFTER_EACH, pauses));
      XmlElement timer = Bpmn.child(node, "timerEventDefinition").orElse(null);
      if (timer != null) {
        pauses.put(id, new Pause(isExclusive(timer), true, JobRuns.of(node)));
      } else if (waits(node)) {
        pauses.put(id, WAIT);
      }
    }
    // What starts an instance comes before it, so its caller does not wait for that.
    elements.stream()
        .filter(element -> Bpmn.is(element, "process"))
        .flatMap(process -> Bpmn.children(process).stream())
        .filter(node -> Bpmn.is(node, "startEvent"))
        .forEach(
            start ->
                pauses.computeIfPresent(
                    Bpmn.id(start), (id, pause) -> new Pause(pause.exclusive, false, pause.runs)));
    steps.addAll(pauses.keySet());
    return new Transactions(steps, pauses);
  }

  private static void continuations(
      XmlElement element, String before, String after, Map<String, Pause> pauses) {
    if (says(element, "asyncBefore") || says(element, "async")) {
      pauses.put(before, new Pause(isExclusive(element), false, JobRuns.of(element)));
    }
    if (says(element, "asyncAfter")) {
      pauses.put(after, new Pause(isExclusive(element), false, JobRuns.of(element)));
    }
  }

  private static boolean says(XmlElement element, String flag) {
    return Annotated.extension(element, flag).filter("true"::equals).isPresent();
  }

  private static boolean isExclusive(XmlElement element) {
    return Annotated.extension(element, "exclusive").orElse("true").equals("true");
  }

  private static boolean waits(XmlElement node) {
    boolean catches =
        Stream.of("intermediateCatchEvent", "boundaryEvent", "startEvent")
                .anyMatch(kind -> Bpmn.is(node, kind))
            && Stream.of("message", "signal", "conditional").anyMatch(kind -> Bpmn.has(node, kind));
    return catches
        || Bpmn.is(node, "userTask")
        || Bpmn.is(node, "receiveTask")
        || Site.isExternal(node);
  }

  /** The same, where these call activities are known to wait. */
  public Transactions waitingIn(Set<String> calls) {
    Map<String, Pause> more = new HashMap<>(pauses);
    calls.forEach(call -> more.put(call, WAIT));
    return new Transactions(steps, more);
  }

  /** Whether an instance can wait for a person, a worker or an event. */
  public boolean waits() {
    return pauses.values().stream().anyMatch(Pause::waits);
  }

  boolean repeatsJobs() {
    return pauses.values().stream().anyMatch(pause -> pause.runs.count() > 1);
  }

  /** The activities, events and asynchronous continuations. */
  public Set<String> steps() {
    return steps;
  }

  /** Null for a step that runs in the transaction which reaches it. */
  @Nullable Pause at(String step) {
    return pauses.get(step);
  }

  /** The element of a call or a fixed step; null for other parts. */
  public static @Nullable String step(Node node) {
    if (node instanceof Node.Call call) {
      return call.task();
    }
    return node instanceof Node.Fixed fixed ? fixed.element() : null;
  }
}
