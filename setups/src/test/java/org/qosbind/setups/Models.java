package org.qosbind.setups;

import java.util.Map;

/** Processes that ask for the least cost, and wait after their tasks so that tests can look. */
final class Models {
  static final String EXPRESSION = call("qosEndpoint");
  static final String ASYNC = " x:asyncBefore='true'";
  static final String FAILOVER = property("qos.failover", "true");
  static final String FAST_OR_CHEAP =
      candidates("fast cost=3 responseTime=50", "cheap cost=1 responseTime=150");
  static final String DOWN_OR_UP = candidates("down cost=1", "up cost=10");

  /** What {@link Scenario} needs, by process id. */
  static final Map<String, String> SCENARIO =
      Map.of(
          "mix", process("mix", within(75), task(EXPRESSION, FAST_OR_CHEAP, "")),
          "when", conditional(),
          "failover", failingOver(),
          "retry", process("retry", "", task(EXPRESSION + ASYNC, DOWN_OR_UP, "")),
          "group", grouped("group"),
          "reroute", external("reroute"));

  private Models() {}

  private static String conditional() {
    String properties =
        candidates("local cost=1", "global cost=10")
            + property("qos.when.a", "${shop.isEuropean(region)}");
    return process("when", "", task(EXPRESSION, properties, ""));
  }

  private static String failingOver() {
    String inputs =
        inputs(input("url", "${shop.url(qosEndpoint)}") + input("key", "${shop.newKey()}"));
    String implementation = call("url.concat(\"?\").concat(key)");
    return process("failover", "", task(implementation, DOWN_OR_UP + FAILOVER, inputs));
  }

  /** Half of the instances take each provider. Without the group, all would take a1 and b2. */
  static String grouped(String id) {
    String group = property("qos.group", "booking");
    String first = candidates("a1 cost=2 responseTime=50", "b1 cost=1 responseTime=150");
    String second = candidates("a2 cost=9 responseTime=50", "b2 cost=1 responseTime=150");
    return process(
        id,
        within(200),
        task(EXPRESSION, first + group, ""),
        task(EXPRESSION + ASYNC, second + group, ""));
  }

  /** Starts on the topic "ID-a" with the priority 1. The other is "ID-b", with 7. */
  static String external(String id) {
    String implementation =
        "x:type='external' x:topic='${qosEndpoint}' x:taskPriority='${qosCandidate == \"a\" ? 1 : 7}'";
    String properties =
        candidates(id + "-a cost=1", id + "-b cost=10")
            + property("qos.when.a", "${shop.isEuropean(region)}")
            + property("qos.when.b", "${shop.isEuropean(region)}");
    String inputs = inputs(input("url", "${shop.url(qosEndpoint)}"));
    return process(id, "", task(implementation, properties, inputs));
  }

  private static String call(String url) {
    return "x:expression='${shop.call(execution.processInstanceId, %s)}' x:resultVariable='calls'"
        .formatted(url);
  }

  static String within(int millis) {
    return property("qos.constraint.speed", "mean responseTime &lt;= " + millis);
  }

  static String candidates(String a, String b) {
    return property("qos.candidate.a", a) + property("qos.candidate.b", b);
  }

  static String property(String name, String value) {
    return "<x:property name='%s' value='%s'/>".formatted(name, value);
  }

  static String input(String name, String value) {
    return "<x:inputParameter name='%s'>%s</x:inputParameter>".formatted(name, value);
  }

  static String inputs(String parameters) {
    return "<x:inputOutput>" + parameters + "</x:inputOutput>";
  }

  static String task(String attributes, String properties, String extensions) {
    return """
    <serviceTask id='ID' %s>
      <extensionElements><x:properties>%s</x:properties>%s</extensionElements>
    </serviceTask>
    """
        .formatted(attributes, properties, extensions);
  }

  static String process(String id, String goals, String... tasks) {
    String flow = "<sequenceFlow id='flow%1$d' sourceRef='step%1$d' targetRef='step%2$d'/>";
    StringBuilder steps = new StringBuilder(flow.formatted(0, 1));
    for (int i = 1; i <= tasks.length; i++) {
      steps.append(tasks[i - 1].replace("'ID'", "'step" + i + "'"));
      steps.append(flow.formatted(i, i + 1));
    }
    return """
    <definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'
        xmlns:x='http://camunda.org/schema/1.0/bpmn' targetNamespace='test'>
      <process id='%s' isExecutable='true' x:historyTimeToLive='1'>
        <extensionElements><x:properties>
          <x:property name='qos.weight.cost' value='1'/>%s
        </x:properties></extensionElements>
        <startEvent id='step0'/>%s<receiveTask id='step%d'/>
      </process>
    </definitions>
    """
        .formatted(id, goals, steps, tasks.length + 1);
  }
}
