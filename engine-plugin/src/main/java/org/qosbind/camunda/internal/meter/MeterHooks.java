package org.qosbind.camunda.internal.meter;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.bpmn.behavior.ParallelMultiInstanceActivityBehavior;
import org.camunda.bpm.engine.impl.core.model.CoreModelElement;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.ScopeImpl;
import org.camunda.bpm.engine.impl.pvm.process.TransitionImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.meter.MeteredInstance.Until;
import org.qosbind.internal.runtime.meter.Step;

/** Attaches the listeners that measure a process's instances. Bound tasks have their own. */
public record MeterHooks(Metering metering, JobMetering jobs) {
  private static final String HOOKED = "qosbind.metered";
  private static final String COPIED = "qosbind.copied";
  private static final Pattern WAIT =
      Pattern.compile(
          "userTask|receiveTask|intermediate(MessageCatch|Timer|SignalCatch|Conditional)|boundary(Timer|Message|Signal|Conditional)");

  /** Steps in which no code of the user's runs, listeners aside. */
  private static final Pattern EMPTY =
      Pattern.compile(
          ".*Gateway|.*[sS]tart.*Event|.*[bB]oundary.*|(none|terminate|cancel|error|escalation)EndEvent|intermediate(NoneThrowEvent|ThrowEvent|LinkCatch)|task|manualTask");

  /**
   * For any process, since one with goals may call it.
   *
   * @param bound the ids of its bound tasks
   * @param fixed the time of each element with a {@code qos.fixed}, which may be 0
   */
  public void attachTo(
      ProcessDefinitionEntity definition, Set<String> bound, Map<String, Double> fixed) {
    List<ActivityImpl> nodes = new ArrayList<>(definition.getActivities());
    for (int i = 0; i < nodes.size(); i++) {
      nodes.addAll(nodes.get(i).getActivities());
    }
    // Without a wait, all the time of a called process is work, which its caller sees by itself.
    if (bound.isEmpty()
        && nodes.stream()
            .map(MeterHooks::kind)
            .noneMatch(kind -> kind == Step.Kind.WAIT || kind == Step.Kind.CALL)) {
      return;
    }
    definition.setProperty(HOOKED, true);
    if (bound.isEmpty()) {
      listen(definition, ExecutionListener.EVENTNAME_START, metering::begin);
    }
    listen(definition, ExecutionListener.EVENTNAME_END, metering::end);
    for (ActivityImpl node : nodes) {
      if (Stream.<ScopeImpl>iterate(node, Objects::nonNull, ScopeImpl::getFlowScope)
          .anyMatch(
              scope ->
                  scope.getActivityBehavior() instanceof ParallelMultiInstanceActivityBehavior)) {
        node.setProperty(COPIED, true);
      }
      if (!bound.contains(node.getId())) {
        attachStep(node, fixed.get(node.getId()));
      }
      if (node.isAsyncAfter()) {
        node.getOutgoingTransitions()
            .forEach(
                flow ->
                    listen((TransitionImpl) flow, ExecutionListener.EVENTNAME_TAKE, this::touch));
      }
      if (node.isAsyncBefore() || node.isAsyncAfter()) {
        jobs.possible = true;
      }
    }
  }

  private void attachStep(ActivityImpl node, @Nullable Double fixedMillis) {
    Step step =
        new Step(
            node.getId(), kind(node), isCopied(node), Objects.requireNonNullElse(fixedMillis, 0.0));
    boolean empty =
        step.kind() == Step.Kind.SCOPE
            || (step.kind() == Step.Kind.WORK && EMPTY.matcher(type(node)).matches());
    if (!empty || fixedMillis != null) {
      listen(
          node,
          ExecutionListener.EVENTNAME_START,
          at -> metering.tell(at, Until.UNKNOWN, own -> own.meter.steps.entered(step)));
      Until until =
          switch (step.kind()) {
            case WORK, CALL -> Until.WORKED;
            case WAIT -> Until.WAITED;
            case SCOPE -> Until.UNKNOWN;
          };
      listen(
          node,
          ExecutionListener.EVENTNAME_END,
          at -> metering.tell(at, until, own -> own.meter.steps.left(step)));
    } else if (node.isAsyncBefore()) {
      listen(node, ExecutionListener.EVENTNAME_START, this::touch);
    }
  }

  /** A job that may run no step still ends a time in the queue. */
  private void touch(ExecutionEntity execution) {
    metering.tell(execution, Until.UNKNOWN, own -> {});
  }

  static boolean isHooked(ProcessDefinitionEntity definition) {
    return definition.getProperty(HOOKED) != null;
  }

  static boolean isCopied(ActivityImpl node) {
    return node.getProperty(COPIED) != null;
  }

  private static String type(ActivityImpl node) {
    return String.valueOf(node.getProperty("type"));
  }

  private static Step.Kind kind(ActivityImpl node) {
    if (node.isSubProcessScope() || !node.getActivities().isEmpty()) {
      return Step.Kind.SCOPE;
    } else if (type(node).equals("callActivity")) {
      return Step.Kind.CALL;
    }
    return WAIT.matcher(type(node)).matches() ? Step.Kind.WAIT : Step.Kind.WORK;
  }

  private static void listen(
      CoreModelElement element, String event, Consumer<ExecutionEntity> action) {
    ExecutionListener listener = execution -> action.accept((ExecutionEntity) execution);
    // First, since a user's listener can throw a BpmnError, which skips the rest.
    element.addBuiltInListener(event, listener, 0);
  }
}
