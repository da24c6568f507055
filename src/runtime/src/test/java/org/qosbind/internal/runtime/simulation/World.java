package org.qosbind.internal.runtime.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** The simulated process: quote, then review for some instances, then notify. */
enum World {
  /** The constraint rests on measured values. */
  DEADLINE(1, 0.7, 0.2, "mean responseTime &lt;= 280"),
  /** The utility rests on measured values. */
  BUDGET(1, 0, 0.8, "mean cost &lt;= 4.6"),
  /** Calls take seconds, so hundreds are under way and the quick ones come back first. */
  SLOW_DEADLINE(30, 0.7, 0.2, "mean responseTime &lt;= 8400");

  static final List<String> TASKS = List.of("quote", "review", "notify");
  static final double DECLARED_REVIEWS = 0.3;

  private static final String BPMN =
      """
      <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"
          xmlns:c="http://camunda.org/schema/1.0/bpmn">
        <process id="order">%s
          <startEvent id="start"/>
          <serviceTask id="quote">%s</serviceTask>
          <exclusiveGateway id="risky"/>
          <serviceTask id="review">%s</serviceTask>
          <serviceTask id="notify">%s</serviceTask>
          <sequenceFlow id="toQuote" sourceRef="start" targetRef="quote"/>
          <sequenceFlow id="quoted" sourceRef="quote" targetRef="risky"/>
          <sequenceFlow id="yes" sourceRef="risky" targetRef="review">%s</sequenceFlow>
          <sequenceFlow id="no" sourceRef="risky" targetRef="notify"/>
          <sequenceFlow id="reviewed" sourceRef="review" targetRef="notify"/>
        </process>
      </definitions>
      """;

  final String xml;
  private final ProcessModel model;
  private final Map<Double, Problem> byReviews = new ConcurrentHashMap<>();

  /** Availability has the weight that cost and time leave. */
  World(int scale, double cost, double time, String constraint) {
    Map<String, Double> weights =
        Map.of("cost", cost, "responseTime", time, "availability", 1 - cost - time);
    String goals =
        weights.keySet().stream()
            .sorted()
            .map(attribute -> property("weight." + attribute, weights.get(attribute)))
            .collect(Collectors.joining());
    xml =
        BPMN.formatted(
            properties(goals + property("constraint.limit", constraint)),
            candidates(new double[] {3, 2, 1}, new int[] {50, 90, 180}, scale),
            candidates(new double[] {8, 5, 2}, new int[] {120, 250, 500}, scale),
            candidates(new double[] {2, 1.2, 0.5}, new int[] {30, 70, 160}, scale),
            properties(property("probability", DECLARED_REVIEWS)));
    model = ModelReader.read("order.bpmn", xml.getBytes(UTF_8), Catalog.EMPTY).processes().get(0);
  }

  Problem declared() {
    return model.problem();
  }

  /** The problem with the true values; a provider that is down may get no share. */
  Problem truth(Scenario scenario, double second) {
    return byReviews
        .computeIfAbsent(
            scenario.reviews(second), yes -> model.problem(Map.of("yes", yes, "no", 1 - yes)))
        .mapTasks(task -> task.map(candidate -> truth(scenario, second, task, candidate)));
  }

  private static Candidate truth(Scenario scenario, double second, Task task, Candidate declared) {
    String name = task.id() + "." + declared.id();
    double time = declared.qos().get("responseTime") * scenario.slowness(name, second);
    return declared
        .withQos(declared.qos().with(Map.of("responseTime", time)))
        .withShares(0, scenario.isDown(name, second) ? 0 : 1);
  }

  private static String candidates(double[] costs, int[] millis, int scale) {
    String[] ids = {"fast", "mid", "cheap"};
    String[] availabilities = {"99.9%", "99.8%", "99.5%"};
    StringBuilder all = new StringBuilder();
    for (int i = 0; i < ids.length; i++) {
      String values =
          "%s cost=%s responseTime=%s availability=%s"
              .formatted(ids[i], costs[i], scale * millis[i], availabilities[i]);
      all.append(property("candidate." + ids[i], values));
    }
    return properties(all.toString());
  }

  private static String property(String name, Object value) {
    return "<c:property name='qos.%s' value='%s'/>".formatted(name, value);
  }

  private static String properties(String content) {
    return "<extensionElements><c:properties>" + content + "</c:properties></extensionElements>";
  }
}
