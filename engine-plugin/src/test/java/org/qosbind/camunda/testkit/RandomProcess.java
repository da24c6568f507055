package org.qosbind.camunda.testkit;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * A random executable process whose conditions draw from the bean {@code dice} with the
 * probabilities that its annotations state. Tasks call the bean {@code calls}.
 */
public final class RandomProcess extends BpmnWriter {
  /** The kinds of block that a process is made of. */
  public enum Construct {
    CHAIN,
    PARALLEL,
    INCLUSIVE,
    CONDITIONAL_FLOWS,
    EVENT_GATEWAY,
    FAULT,
    ERROR,
    ERROR_SUBPROCESS,
    ESCALATION,
    SIDE_ESCALATION,
    TRANSACTION,
    TERMINATE,
    LINK,
    INSTANCES
  }

  /** An event-based gateway gets the message "yes" with this probability, and else "no". */
  public static final double YES = 0.7;

  /** For each task, the cost of its candidate "cheap"; "dear" costs twice that. */
  public final Map<String, Integer> costs = new HashMap<>();

  public final Set<Construct> used = EnumSet.noneOf(Construct.class);
  private final Random random;
  private final StringBuilder declarations =
      new StringBuilder("<error id='fault' errorCode='fault'/>");
  private final String xml;

  public RandomProcess(Random random, Construct outermost) {
    this.random = random;
    String content =
        inside(
            () ->
                flow(
                    block(outermost, node("startEvent", "", ""), 2, List.of()),
                    node("endEvent", "", "")));
    xml =
        """
        <definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL' targetNamespace='test'
            xmlns:camunda='http://camunda.org/schema/1.0/bpmn'>%s
          <process id='random' isExecutable='true'>%s%s</process>
        </definitions>"""
            .formatted(declarations, properties("qos.weight.cost", "1"), content);
  }

  public String xml() {
    return xml;
  }

  /** Adds a block behind a node and returns its last one. It may end with any of {@code exits}. */
  private String block(String from, int depth, List<String> exits) {
    String task = task(from);
    String last = task;
    if (depth > 0) {
      Construct[] all = Construct.values();
      last = block(all[random.nextInt(all.length)], task, depth - 1, exits);
    }
    return exits.isEmpty() ? last : mayEnd(last, exits.get(random.nextInt(exits.size())));
  }

  private String block(Construct construct, String from, int depth, List<String> exits) {
    used.add(construct);
    return switch (construct) {
      case CHAIN -> chain(from, depth, exits);
      case PARALLEL -> parallel(from, depth);
      case INCLUSIVE -> inclusive(from, depth);
      case CONDITIONAL_FLOWS -> conditionalFlows(from, depth);
      case EVENT_GATEWAY -> eventGateway(from, depth, exits);
      case FAULT -> {
        String risky = after(from, node("serviceTask", "camunda:delegateExpression='${dice}'", ""));
        String caught = probability(Dice.FAULTS) + "<errorEventDefinition errorRef='fault'/>";
        yield merge(block(risky, depth, exits), task(boundary(risky, true, caught)));
      }
      case ERROR -> caught(from, "subProcess", declare("error"), depth, exits);
      case ESCALATION -> caught(from, "subProcess", declare("escalation"), depth, exits);
      // Cancel and terminate events mean their innermost scope, so these hold no further one.
      case TRANSACTION -> caught(from, "transaction", "<cancelEventDefinition/>", 0, List.of());
      case ERROR_SUBPROCESS -> {
        String error = declare("error");
        String handler = content(error, 0, exits);
        String inner =
            content("", depth, plus(exits, error))
                + element("subProcess", name(), "triggeredByEvent='true'", handler);
        yield after(from, node("subProcess", "", inner));
      }
      case SIDE_ESCALATION -> {
        String escalation = declare("escalation");
        String sub = after(from, node("subProcess", "", content("", depth, List.of(escalation))));
        task(boundary(sub, false, escalation));
        yield sub;
      }
      case TERMINATE ->
          after(
              from, node("subProcess", "", content("", 0, List.of("<terminateEventDefinition/>"))));
      case LINK -> {
        String link = "<linkEventDefinition name='" + name() + "'/>";
        after(from, node("intermediateThrowEvent", "", link));
        yield block(node("intermediateCatchEvent", "", link), depth, exits);
      }
      case INSTANCES -> {
        boolean inRow = random.nextBoolean();
        String loop =
            "<multiInstanceLoopCharacteristics isSequential='%s'><loopCardinality>2</loopCardinality>"
                    .formatted(inRow)
                + "</multiInstanceLoopCharacteristics>";
        yield after(
            from, node("subProcess", "", loop + content("", depth, inRow ? exits : List.of())));
      }
    };
  }

  /** Three blocks in a row, with jumps back and forth that form no nest. */
  private String chain(String from, int depth, List<String> exits) {
    List<String> heads = List.of(merge(from), merge(), merge(), merge());
    for (int i = 0; i < 3; i++) {
      String split = split("exclusiveGateway", block(heads.get(i), i == 1 ? depth : 0, exits));
      otherwise(split, heads.get(i + 1));
      when(split, heads.get(random.nextInt(4)), random.nextInt(1, 5) / 10.0);
    }
    return heads.get(3);
  }

  private String parallel(String from, int depth) {
    String fork = after(from, node("parallelGateway", "", ""));
    String join = after(block(fork, depth, List.of()), node("parallelGateway", "", ""));
    return after(task(fork), join);
  }

  private String inclusive(String from, int depth) {
    String split = split("inclusiveGateway", from);
    String join = node("inclusiveGateway", "", "");
    flow(block(when(split, merge(), share()), depth, List.of()), join);
    flow(mayEnd(task(when(split, merge(), share())), ""), join);
    String fallback = task(otherwise(split, merge()));
    if (random.nextBoolean()) {
      flow(fallback, join);
    }
    return task(join);
  }

  /** A choice by conditions, and then a condition beside a flow that is always taken. */
  private String conditionalFlows(String from, int depth) {
    String split = split("task", from);
    String merged = merge(task(when(split, merge(), share())), task(otherwise(split, merge())));
    String both = task(merged);
    String join = after(block(both, depth, List.of()), node("inclusiveGateway", "", ""));
    return task(after(task(when(both, merge(), share())), join));
  }

  private String eventGateway(String from, int depth, List<String> exits) {
    String gateway = after(from, node("eventBasedGateway", "", ""));
    String yes = message("yes");
    flow(gateway, yes, name(), probability(YES));
    return merge(block(yes, depth, exits), task(after(gateway, message("no"))));
  }

  private String caught(String from, String tag, String event, int depth, List<String> exits) {
    String sub = after(from, node(tag, "", content("", depth, plus(exits, event))));
    return merge(task(sub), task(boundary(sub, true, event)));
  }

  private String content(String trigger, int depth, List<String> exits) {
    return inside(
        () ->
            flow(
                task(block(node("startEvent", "", trigger), depth, exits)),
                node("endEvent", "", "")));
  }

  private String mayEnd(String from, String event) {
    String split = split("exclusiveGateway", from);
    when(split, node("endEvent", "", event), random.nextInt(1, 4) / 10.0);
    return otherwise(split, merge());
  }

  private String task(String from) {
    String id = name();
    int cost = random.nextInt(1, 10);
    costs.put(id, cost);
    String candidates =
        properties(
            "qos.candidate.cheap",
            "a maxShare=60% cost=" + cost,
            "qos.candidate.dear",
            "b cost=" + 2 * cost);
    add("serviceTask", id, "camunda:delegateExpression='${calls}'", candidates);
    return after(from, id);
  }

  private String message(String name) {
    String id = name();
    declarations.append(element("message", id, "name='" + name + id + "'", ""));
    return node("intermediateCatchEvent", "", "<messageEventDefinition messageRef='" + id + "'/>");
  }

  /** Declares an error or escalation, and returns the event definition for it. */
  private String declare(String kind) {
    String id = name();
    declarations.append(element(kind, id, kind + "Code='" + id + "'", ""));
    return "<%sEventDefinition %sRef='%s'/>".formatted(kind, kind, id);
  }

  private String when(String from, String to, double p) {
    flow(
        from,
        to,
        name(),
        probability(p) + "<conditionExpression>${dice.hit(" + p + ")}</conditionExpression>");
    return to;
  }

  private double share() {
    return random.nextInt(2, 9) / 10.0;
  }

  private static String probability(double value) {
    return properties("qos.probability", String.valueOf(value));
  }

  private static String properties(String... pairs) {
    StringBuilder all = new StringBuilder("<extensionElements><camunda:properties>");
    for (int i = 0; i < pairs.length; i += 2) {
      all.append("<camunda:property name='%s' value='%s'/>".formatted(pairs[i], pairs[i + 1]));
    }
    return all + "</camunda:properties></extensionElements>";
  }

  private static List<String> plus(List<String> exits, String exit) {
    List<String> all = new ArrayList<>(exits);
    all.add(exit);
    return all;
  }
}
