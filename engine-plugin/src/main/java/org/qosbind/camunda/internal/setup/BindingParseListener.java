package org.qosbind.camunda.internal.setup;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.bpmn.parser.AbstractBpmnParseListener;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.util.xml.Element;
import org.camunda.bpm.engine.impl.util.xml.Namespace;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.camunda.internal.access.OutgoingMappings;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.call.BudgetHooks;
import org.qosbind.camunda.internal.call.FlowCounter;
import org.qosbind.camunda.internal.call.TaskRules;
import org.qosbind.internal.model.annotation.FixedValues;
import org.qosbind.internal.model.annotation.TaskAnnotations;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.runtime.outcome.OutcomeRules;
import org.qosbind.internal.runtime.support.FaultLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds bound tasks and hooks into them. It judges nothing, because it also runs on every re-parse,
 * where an exception would block jobs and deletion. The hooks cannot wait for the deployer: by then
 * other threads can already take the definition from the engine's cache.
 */
final class BindingParseListener extends AbstractBpmnParseListener {
  private static final Logger LOG = LoggerFactory.getLogger(BindingParseListener.class);
  private static final Set<String> BINDABLE =
      Set.of("serviceTask", "sendTask", "businessRuleTask", "intermediateThrowEvent", "endEvent");

  private final CallHooks hooks;
  private final OutcomeRules engineRules;

  BindingParseListener(CallHooks hooks, OutcomeRules engineRules) {
    this.engineRules = engineRules;
    this.hooks = hooks;
  }

  /** Runs after the whole process is parsed, when tasks have their mappings and listeners. */
  @Override
  public void parseProcess(Element process, ProcessDefinitionEntity definition) {
    // In every process, since one that it calls, or is migrated from, may have bound tasks.
    FaultLog.TASKS.run(
        "hook into calls and signals", () -> OutgoingMappings.attachBelow(definition));
    Map<String, TaskAnnotations> tasks = new LinkedHashMap<>();
    Map<String, Double> fixed = new HashMap<>();
    for (Element element : tree(process)) {
      if (element.element("extensionElements") != null) {
        ownAnnotations(element)
            .fixedMillis()
            .ifPresent(millis -> fixed.put(element.attribute("id", ""), millis));
      }
      if (makesCall(element)) {
        TaskAnnotations notes = annotations(element);
        ActivityImpl activity = definition.findActivity(element.attribute("id", ""));
        if (activity != null) {
          // Also without candidates, as an instance may be migrated from a version with them.
          TaskVariables.deleteOnFlowsFrom(activity);
        }
        if (notes.bindsTask() && activity != null) {
          tasks.put(activity.getId(), notes);
          hooks.attachTo(activity, notes);
        }
      }
    }
    if (hooks.routers().runtime().measures()) {
      FaultLog.TASKS.run(
          "hook into a process's steps",
          () -> hooks.meters().attachTo(definition, tasks.keySet(), fixed));
    }
    if (!tasks.isEmpty() || calls(process)) {
      new FlowCounter(hooks.routers()).attachTo(definition);
    }
    if (!tasks.isEmpty()) {
      markBound(definition, tasks);
    }
  }

  private void markBound(ProcessDefinitionEntity definition, Map<String, TaskAnnotations> tasks) {
    Definitions.markBound(definition, tasks);
    ExecutionListener begin =
        instance -> {
          hooks.meters().metering().begin((ExecutionEntity) instance);
          hooks.routers().begin((ExecutionEntity) instance);
        };
    definition.addBuiltInListener(ExecutionListener.EVENTNAME_START, begin, 0);
  }

  private static boolean calls(Element process) {
    return tree(process).stream().anyMatch(element -> element.getTagName().equals("callActivity"));
  }

  @Override
  public void parseRootElement(Element root, List<ProcessDefinitionEntity> definitions) {
    List<TaskAnnotations.Written> properties = properties(root);
    if (properties.stream().anyMatch(TaskAnnotations.Written::isAnnotation)) {
      definitions.forEach(Definitions::markAnnotated);
    }
    // A process with goals may have bound tasks in those that it calls.
    definitions.stream()
        .filter(
            definition -> !Definitions.isBound(definition) && Definitions.isAnnotated(definition))
        .filter(
            definition ->
                owners(root, definition.getKey())
                        .anyMatch(owner -> ownAnnotations(owner).statesGoals())
                    && owners(root, definition.getKey()).anyMatch(BindingParseListener::calls))
        .forEach(definition -> markBound(definition, Map.of()));
    List<ProcessDefinitionEntity> bound =
        definitions.stream().filter(Definitions::isBound).toList();
    FaultLog.TASKS.run("hook into budgets", () -> attachBudgets(root, definitions));
    bound.forEach(definition -> attachRules(root, definition));
    // Without a bound task there is no policy that could show the warnings.
    if (bound.isEmpty() && !definitions.isEmpty()) {
      String process = Text.quote(definitions.get(0).getKey());
      properties.stream()
          .flatMap(property -> property.doubt().stream())
          .limit(InputLimits.WARNINGS)
          .forEach(doubt -> LOG.warn("The file of process {}, {}", process, doubt));
    }
  }

  private void attachBudgets(Element root, List<ProcessDefinitionEntity> definitions) {
    Map<String, FixedValues> fixed = new HashMap<>();
    for (Element element : tree(root)) {
      FixedValues.of(ownAnnotations(element))
          .ifPresent(values -> fixed.put(element.attribute("id", ""), values));
    }
    for (ProcessDefinitionEntity definition : definitions) {
      boolean budgeted =
          Definitions.isBound(definition) && mayHaveBudget(root, definition.getKey());
      BudgetHooks.attachTo(definition, fixed, budgeted, hooks.routers());
    }
  }

  private void attachRules(Element root, ProcessDefinitionEntity definition) {
    Map<String, String> properties = new HashMap<>();
    owners(root, definition.getKey())
        .forEach(owner -> ownAnnotations(owner).properties().forEach(properties::putIfAbsent));
    TaskAnnotations process = new TaskAnnotations(properties);
    OutcomeRules rules = engineRules.within(process);
    Set<String> attributes = process.ownAttributes();
    Definitions.tasks(definition)
        .forEach(
            (id, task) ->
                new TaskRules(rules.within(task), attributes)
                    .attachTo(definition.findActivity(id)));
  }

  private static boolean mayHaveBudget(Element root, String key) {
    return owners(root, key).anyMatch(owner -> annotations(owner).mayHaveBudget());
  }

  /** A process's annotations stand on it or on its pool. */
  private static Stream<Element> owners(Element root, String key) {
    Stream<Element> pools =
        root.elements("collaboration").stream()
            .flatMap(collaboration -> collaboration.elements("participant").stream())
            .filter(pool -> key.equals(pool.attribute("processRef")));
    Stream<Element> process =
        root.elements("process").stream().filter(p -> key.equals(p.attribute("id")));
    return Stream.concat(process, pools);
  }

  private static boolean makesCall(Element element) {
    String kind = element.getTagName();
    return BINDABLE.contains(kind)
        && (!kind.endsWith("Event") || element.element("messageEventDefinition") != null);
  }

  private static TaskAnnotations annotations(Element owner) {
    return TaskAnnotations.of(
        properties(owner), (uri, key) -> owner.attributeNS(new Namespace(uri), key));
  }

  /** Without those of the elements that it contains. */
  private static TaskAnnotations ownAnnotations(Element owner) {
    return TaskAnnotations.of(
        owner.elements("extensionElements").stream().flatMap(e -> properties(e).stream()).toList(),
        (uri, key) -> owner.attributeNS(new Namespace(uri), key));
  }

  private static List<TaskAnnotations.Written> properties(Element root) {
    return tree(root).stream()
        .filter(element -> element.getTagName().equals("property"))
        .map(
            e -> new TaskAnnotations.Written(e.getUri(), e.attribute("name"), e.attribute("value")))
        .toList();
  }

  /** The element and all below it, level by level. */
  private static Deque<Element> tree(Element root) {
    Deque<Element> found = new ArrayDeque<>();
    Deque<Element> open = new ArrayDeque<>(List.of(root));
    while (!open.isEmpty()) {
      Element element = open.remove();
      found.add(element);
      open.addAll(element.elements());
    }
    return found;
  }
}
