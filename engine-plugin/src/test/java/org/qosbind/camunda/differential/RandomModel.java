package org.qosbind.camunda.differential;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.qosbind.camunda.testkit.BpmnWriter;

/**
 * A random process and one that it calls, whose users' code is the bean {@link Probe}. Every task
 * keeps two eligible candidates, so the plugin never has a reason to refuse a call.
 */
final class RandomModel extends BpmnWriter {
  static final List<String> HOSTS = List.of("a.example", "b.example", "c.example");
  static final String PASSWORD = "hunter2";

  private static final String RAISED = "${probe.isRaised(execution)}";
  private static final String ERROR = "<errorEventDefinition errorRef='fault'/>";
  private static final String SIGNAL = "<signalEventDefinition signalRef='signal'/>";

  final String key;
  final String xml;

  /** The next version has the same nodes, with all annotations, without goals or without any. */
  final String nextXml;

  /** The nodes of the calling process that a modification can start. */
  final List<String> steps = new ArrayList<>();

  private final Map<String, Set<Element>> elements = new HashMap<>();
  private final StringBuilder messages = new StringBuilder();
  private final Random random;

  /** Half of the events are of this kind, since faults show where alike events meet. */
  private final Element favourite;

  RandomModel(String key, Random random) {
    this.key = key;
    this.random = random;
    favourite = anyTrigger();
    String called = process(key + "called", 1, 0);
    steps.clear();
    String caller = process(key, 3, 2);
    xml =
        """
        <definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL' targetNamespace='test'
            xmlns:camunda='http://camunda.org/schema/1.0/bpmn'>
        <error id='fault' errorCode='fault'/><signal id='signal' name='signal'/>
        %s%s%s</definitions>"""
            .formatted(messages, caller, called);
    String dropped = oneOf("qos\\.", "qos\\.constraint", "nothing");
    nextXml = xml.replaceAll("<camunda:property name='" + dropped + "[^>]*>", "");
  }

  /** What has been tried once this node has run. */
  Set<Element> elementsOf(String node) {
    return elements.getOrDefault(node, Set.of());
  }

  static boolean isBound(String node) {
    return node != null && node.matches("bound\\w+");
  }

  private String process(String id, int blocks, int depth) {
    String start = name();
    String goals = property("weight.cost", "1");
    if (chance(2)) {
      goals += property("constraint.quick", "always responseTime &lt;= 1h");
      mark(start, Element.PROMISE);
    } else {
      goals += property("constraint.quick", "mean responseTime &lt;= 1h");
    }
    if (chance(2)) {
      goals += property("constraint.money", "total cost &lt;= 20 per hour");
      mark(start, Element.BUDGET);
    }
    String content =
        inside(
            () -> {
              String last = after(add("startEvent", start, "", ""), task());
              for (int i = 0; i < blocks; i++) {
                last = block(last, depth);
              }
              if (depth == 0 && chance(2)) {
                flow(last, mark(node("endEvent", "", ERROR), Element.CALLED_ERROR));
              } else {
                end(last);
              }
              maybeEventSubprocess(true);
            });
    return element("process", id, "isExecutable='true'", extensions(properties(goals)) + content);
  }

  /** Adds a block behind a node and returns its last one. */
  private String block(String from, int depth) {
    return switch (random.nextInt(depth > 0 ? 11 : 4)) {
      case 0, 1 -> guarded(after(from, task()));
      case 2 ->
          after(from, event(true, trigger -> step(node("intermediateCatchEvent", "", trigger))));
      case 3 -> after(from, chance(2) ? signalThrow() : bound(Element.MESSAGE_THROW, ""));
      case 4, 5 -> guarded(after(from, subprocess(depth - 1)));
      case 6 -> {
        String split = mark(split("exclusiveGateway", from), Element.EXCLUSIVE);
        String raised = merge();
        flow(split, raised, name(), "<conditionExpression>" + RAISED + "</conditionExpression>");
        yield merge(block(raised, depth - 1), block(otherwise(split, merge()), depth - 1));
      }
      case 7, 8 -> {
        String fork = after(from, mark(node("parallelGateway", "", ""), Element.PARALLEL));
        String join = after(block(fork, depth - 1), node("parallelGateway", "", ""));
        yield after(block(fork, depth - 1), join);
      }
      case 9 -> compensated(from, depth - 1);
      default -> guarded(after(from, callActivity()));
    };
  }

  private void end(String from) {
    flow(from, chance(3) ? bound(Element.MESSAGE_END, "") : node("endEvent", "", ""));
  }

  private String subprocess(int depth) {
    String id = mark(name(), Element.SUBPROCESS);
    String content =
        inside(
            () -> {
              end(block(node("startEvent", "", ""), depth));
              maybeEventSubprocess(false);
            });
    return step(add("subProcess", id, async(id), loop(id) + content));
  }

  /** A subprocess cannot wait for the signal both inside and at its boundary. */
  private void maybeEventSubprocess(boolean signals) {
    if (chance(3)) {
      Supplier<String> start =
          () -> {
            if (chance(4)) {
              return node("startEvent", "", ERROR);
            }
            String interrupts = "isInterrupting='" + chance(3) + "'";
            // A handler that any variable starts would start itself by setting one.
            return event(signals, trigger -> node("startEvent", interrupts, onFlagOnly(trigger)));
          };
      String content = inside(() -> end(after(start.get(), task())));
      mark(node("subProcess", "triggeredByEvent='true'", content), Element.EVENT_SUBPROCESS);
    }
  }

  private static String onFlagOnly(String trigger) {
    return trigger.replace(
        "<conditionalEventDefinition>", "<conditionalEventDefinition camunda:variableName='flag'>");
  }

  /** May attach boundary events to the activity. Returns where the flow goes on. */
  private String guarded(String activity) {
    String last = activity;
    if (chance(2)) {
      String caught = oneOf(ERROR, "<errorEventDefinition/>");
      last = merge(last, mark(boundary(activity, true, caught), Element.ERROR_BOUNDARY));
    }
    if (chance(2)) {
      boolean interrupts = chance(3);
      String event =
          mark(event(true, trigger -> boundary(activity, interrupts, trigger)), Element.BOUNDARY);
      if (interrupts) {
        return merge(last, event);
      }
      end(after(event, task()));
    }
    return last;
  }

  /** Has the writer add a node with a random event definition. */
  private String event(boolean signals, UnaryOperator<String> writer) {
    Element drawn = chance(2) ? favourite : anyTrigger();
    Element kind = drawn == Element.SIGNAL && !signals ? Element.CONDITIONAL : drawn;
    String trigger =
        switch (kind) {
          case TIMER ->
              "<timerEventDefinition><timeDuration>PT5M</timeDuration></timerEventDefinition>";
          case MESSAGE -> {
            String id = name();
            messages.append(element("message", id, "name='" + id + "'", ""));
            yield "<messageEventDefinition messageRef='" + id + "'/>";
          }
          case SIGNAL -> SIGNAL;
          default ->
              "<conditionalEventDefinition><condition>"
                  + RAISED
                  + "</condition></conditionalEventDefinition>";
        };
    return mark(writer.apply(trigger), kind);
  }

  private Element anyTrigger() {
    return oneOf(
        Element.TIMER, Element.MESSAGE, Element.SIGNAL, Element.CONDITIONAL, Element.CONDITIONAL);
  }

  private String signalThrow() {
    String all =
        element(
            "signalEventDefinition",
            name(),
            "signalRef='signal'",
            extensions("<camunda:in variables='all'/>"));
    return step(mark(node("intermediateThrowEvent", "", all), Element.SIGNAL_THROW));
  }

  private String compensated(String from, int depth) {
    String done = after(from, chance(3) ? subprocess(0) : task());
    String handler =
        mark(
            bound(oneOf(Element.DELEGATE, Element.EXTERNAL_TASK), "isForCompensation='true'"),
            Element.COMPENSATION);
    steps.remove(handler);
    String event = boundary(done, true, "<compensateEventDefinition/>");
    String last =
        after(
            block(done, depth), node("intermediateThrowEvent", "", "<compensateEventDefinition/>"));
    associate(event, handler);
    return last;
  }

  private String callActivity() {
    String id = mark(name(), Element.CALL_ACTIVITY);
    String mappings =
        oneOf("<camunda:in variables='all'/>", "<camunda:in source='region' target='region'/>")
            + oneOf(
                "<camunda:out variables='all'/>",
                "<camunda:out variables='all'/>",
                "<camunda:out source='result' target='answer'/>");
    return step(
        add(
            "callActivity",
            id,
            "calledElement='" + key + "called' " + async(id),
            extensions(mappings) + loop(id)));
  }

  private String task() {
    return bound(
        oneOf(
            Element.DELEGATE,
            Element.EXPRESSION,
            Element.RULE_TASK,
            Element.EXTERNAL_TASK,
            Element.EXTERNAL_TASK),
        "");
  }

  private String bound(Element kind, String attributes) {
    String id = step(mark("bound" + name(), kind));
    String delegate = "camunda:delegateExpression='${probe}'";
    String message = "<messageEventDefinition " + delegate + "/>";
    // The engine fails to parse some compensation handlers that are asynchronous.
    String common = attributes.isEmpty() ? async(id) : attributes;
    String content =
        extensions(properties(annotations(id, kind)) + mappings(id, kind) + listeners(id));
    return switch (kind) {
      case MESSAGE_THROW -> add("intermediateThrowEvent", id, common, content + message);
      case MESSAGE_END -> add("endEvent", id, common, content + message);
      default -> {
        String implementation =
            switch (kind) {
              case EXPRESSION ->
                  "camunda:expression='${probe.call(execution, qosEndpoint)}' camunda:resultVariable='answer'";
              case EXTERNAL_TASK ->
                  "camunda:type='external' camunda:topic='%s'"
                      .formatted(oneOf("work", "${probe.host(qosEndpoint)}"));
              default -> delegate;
            };
        String tag = kind == Element.RULE_TASK ? "businessRuleTask" : "serviceTask";
        yield add(
            tag,
            id,
            common + " " + implementation,
            content + (attributes.isEmpty() ? loop(id) : ""));
      }
    };
  }

  private String annotations(String id, Element kind) {
    StringBuilder all = new StringBuilder();
    for (int i = 0; i < HOSTS.size(); i++) {
      String host = HOSTS.get(i);
      all.append(
          property(
              "candidate." + host.charAt(0),
              "https://user:%s@%s cost=%s responseTime=%sms maxShare=60%%"
                  .formatted(PASSWORD, host, i + 1, 300 - 100 * i)));
    }
    boolean grouped = chance(3);
    if (grouped) {
      all.append(property("group", "g"));
      mark(id, Element.GROUP);
    }
    if (chance(3)) {
      // A group that is tied to a candidate refuses a task where it has stopped being eligible.
      all.append(property("when.a", grouped ? "${region == 1}" : RAISED));
      mark(id, Element.CONDITION);
    }
    if (kind != Element.EXTERNAL_TASK && chance(2)) {
      all.append(property("failover", "true"));
      mark(id, Element.FAILOVER);
    }
    return all.toString();
  }

  /** The inputs {@link Probe#ENDPOINT_INPUTS} read the endpoint, and leave out its password. */
  private String mappings(String id, Element kind) {
    String host = "${probe.host(qosEndpoint)}";
    String all = "";
    if (chance(2)) {
      all += input("url", host) + input("key", "${probe.nextKey()}");
      mark(id, Element.INPUTS);
    }
    if (chance(3)) {
      all +=
          input(
              "request",
              "<camunda:map><camunda:entry key='to'>%s</camunda:entry><camunda:entry key='keys'><camunda:list><camunda:value>${probe.nextKey()}</camunda:value></camunda:list></camunda:entry></camunda:map>"
                  .formatted(host));
      mark(id, Element.MAP_AND_LIST);
    }
    if (kind != Element.MESSAGE_END && chance(3)) {
      all += "<camunda:outputParameter name='output'>${probe.nextKey()}</camunda:outputParameter>";
      mark(id, Element.OUTPUTS);
    }
    return all.isEmpty() ? "" : "<camunda:inputOutput>" + all + "</camunda:inputOutput>";
  }

  private static String input(String name, String value) {
    return "<camunda:inputParameter name='%s'>%s</camunda:inputParameter>".formatted(name, value);
  }

  private String listeners(String id) {
    if (chance(2)) {
      return "";
    }
    mark(id, Element.LISTENERS);
    String listener =
        "<camunda:executionListener event='%s' expression='${probe.listen(execution)}'/>";
    return listener.formatted("start") + listener.formatted("end");
  }

  private String async(String id) {
    String flags = "";
    if (chance(4)) {
      flags += " camunda:asyncBefore='true'";
      mark(id, Element.ASYNC_BEFORE);
    }
    if (chance(6)) {
      flags += " camunda:asyncAfter='true'";
      mark(id, Element.ASYNC_AFTER);
    }
    return flags;
  }

  /** The engine allows no output mapping on a multi-instance activity. */
  private String loop(String id) {
    if (elementsOf(id).contains(Element.OUTPUTS) || !chance(4)) {
      return "";
    }
    mark(id, Element.MULTI_INSTANCE);
    return "<multiInstanceLoopCharacteristics isSequential='%s'><loopCardinality>2</loopCardinality></multiInstanceLoopCharacteristics>"
        .formatted(chance(2));
  }

  private static String property(String name, String value) {
    return "<camunda:property name='qos.%s' value='%s'/>".formatted(name, value);
  }

  private static String properties(String content) {
    return "<camunda:properties>" + content + "</camunda:properties>";
  }

  private static String extensions(String content) {
    return "<extensionElements>" + content + "</extensionElements>";
  }

  private String mark(String node, Element element) {
    elements.computeIfAbsent(node, id -> EnumSet.noneOf(Element.class)).add(element);
    return node;
  }

  private String step(String node) {
    steps.add(node);
    return node;
  }

  private boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  @SafeVarargs
  private <T> T oneOf(T... options) {
    return options[random.nextInt(options.length)];
  }
}
