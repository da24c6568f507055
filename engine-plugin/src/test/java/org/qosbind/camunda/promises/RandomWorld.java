package org.qosbind.camunda.promises;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.qosbind.camunda.testkit.BpmnWriter;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Timing;

/**
 * A seeded model with synchronous, asynchronous and external tasks, steps without candidates,
 * choices, parallel branches and failures. What it declares is off by up to a factor of 2.
 */
final class RandomWorld extends BpmnWriter {
  private static final double SIGMA = 0.25;
  private static final int ATOMS = 40;

  private final World world;
  private final Random random;
  private final Random nesting;
  private final Map<String, Service> services;
  private final StringBuilder called = new StringBuilder();
  private final String body;
  private final Map<String, Timing> otherTimes = new HashMap<>();
  private final Map<String, Retries> retries = new HashMap<>();
  private final Map<String, Double> shares = new HashMap<>();
  private double jobs;

  private int bound;

  RandomWorld(World world, long seed) {
    this(world, seed, world.services, false);
  }

  /**
   * The same seed gives the same steps and providers, in one process or in a tree of them.
   *
   * @param services gets what each provider and step really does
   */
  RandomWorld(World world, long seed, Map<String, Service> services, boolean inTree) {
    this.world = world;
    this.services = services;
    nesting = inTree ? new Random(seed * 104_729) : null;
    random = new Random(seed * 7919);
    world.jobQueue = 10 + random.nextInt(40);
    world.poll = 10 + random.nextInt(40);
    world.retryPause = 50 + random.nextInt(100);
    body =
        inside(
            () -> {
              String last = node("startEvent", "", "");
              for (int blocks = 3; blocks > 0 || bound < 2; blocks--) {
                last = block(last);
              }
              after(last, node("endEvent", "", ""));
            });
    otherTimes.put("", new Timing(jobs * world.jobQueue, Spread.NONE));
  }

  private String block(String from) {
    if (nesting != null && nesting.nextInt(5) < 3) {
      String key = name();
      String content =
          inside(() -> after(block(node("startEvent", "", "")), node("endEvent", "", "")));
      called.append("<process id='%s' isExecutable='true'>%s</process>".formatted(key, content));
      return after(
          from,
          node(
              "callActivity",
              "calledElement='" + key + "'",
              "<extensionElements><camunda:in businessKey='${execution.processBusinessKey}'/></extensionElements>"));
    }
    int kind = random.nextInt(10);
    if (kind < 2) {
      double share = Math.round(20 + 60 * random.nextDouble()) / 100.0;
      String split = split("exclusiveGateway", from);
      String first = step(share, false);
      String flow = name();
      shares.put(flow, share);
      shares.put(split + "else", 1 - share);
      flow(
          split,
          first,
          flow,
          "<conditionExpression>${world.draw(%s)}</conditionExpression>".formatted(share));
      return merge(first, otherwise(split, step(1 - share, false)));
    } else if (kind < 4) {
      String fork = after(from, node("parallelGateway", "", ""));
      String join = node("parallelGateway", "", "");
      flow(after(fork, step(1, true)), join);
      flow(after(fork, step(1, true)), join);
      return join;
    } else if (kind == 4) {
      return after(from, node("userTask", "", ""));
    }
    return after(from, step(1, false));
  }

  private String step(double runs, boolean inBranch) {
    String id = name();
    boolean external = random.nextInt(inBranch ? 2 : 3) == 0;
    boolean async = !external && !inBranch && random.nextBoolean();
    jobs += async ? runs : 0;
    String how =
        (external ? World.EXTERNAL : World.DELEGATE) + " camunda:asyncBefore='" + async + "'";
    if (random.nextInt(4) == 0) {
      Service step = Service.of(0, 30 + random.nextInt(150)).varying(SIGMA);
      services.put(id, step);
      otherTimes.put(id, timing(step.millis(), external ? world.poll : 0));
      return add("serviceTask", id, how, "");
    }
    bound++;
    boolean failover = !external && !async;
    StringBuilder properties = new StringBuilder(failover ? property("qos.failover", "true") : "");
    for (int c = 0; c < 3; c++) {
      double millis = (50 + 90 * c) * (0.7 + 0.6 * random.nextDouble());
      // The fastest never fails, so every instance ends within three tries.
      double failures = c > 0 && random.nextBoolean() ? 0.05 + 0.15 * random.nextDouble() : 0;
      Service service =
          Service.of(Math.round(100 * (4 - c) * (0.85 + 0.3 * random.nextDouble())) / 100.0, millis)
              .varying(SIGMA)
              .failing(failures, Math.round(millis * (0.2 + 1.3 * random.nextDouble())));
      services.put(id + c, service);
      properties.append(
          property(
              "qos.candidate.c" + c,
              "%s cost=%s responseTime=%dms"
                  .formatted(
                      id + c,
                      service.price(),
                      Math.round(millis * Math.pow(2, 2 * random.nextDouble() - 1)))));
    }
    Qos pause = Qos.of(Map.of("responseTime", (double) world.retryPause));
    retries.put(id, failover ? Retries.of(true, 1, Qos.NONE) : Retries.of(false, 3, pause));
    if (external) {
      otherTimes.put(id, new Timing(world.poll, Spread.NONE));
    }
    return add("serviceTask", id, how, extensions(properties.toString()));
  }

  /** A log-normal time after a constant one. */
  private static Timing timing(double millis, double constant) {
    double[] draws = new double[100 * ATOMS];
    Random random = new Random(1);
    Arrays.setAll(draws, i -> Service.draw(1, SIGMA, random));
    Arrays.sort(draws);
    double mean = Arrays.stream(draws).average().orElseThrow();
    List<Double> factors =
        IntStream.range(0, ATOMS)
            .mapToObj(
                atom ->
                    (constant
                            + millis
                                * Arrays.stream(draws, 100 * atom, 100 * atom + 100)
                                    .average()
                                    .orElseThrow()
                                / mean)
                        / (constant + millis))
            .toList();
    return new Timing(
        constant + millis, new Spread(factors, Collections.nCopies(ATOMS, 1.0 / ATOMS)));
  }

  private static String property(String name, String value) {
    return "<camunda:property name='%s' value='%s'/>".formatted(name, value.replace("<", "&lt;"));
  }

  private static String extensions(String properties) {
    return "<extensionElements><camunda:properties>"
        + properties
        + "</camunda:properties></extensionElements>";
  }

  /** For the least cost under this constraint. */
  String xml(String constraint) {
    return "<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL' xmlns:camunda='http://camunda.org/schema/1.0/bpmn' targetNamespace='test'><process id='p' isExecutable='true'>%s%s</process>%s</definitions>"
        .formatted(
            extensions(property("qos.weight.cost", "1") + property("qos.constraint.c", constraint)),
            body,
            called);
  }

  private ProcessModel model(String constraint) {
    return ModelReader.read(
            "p.bpmn", xml(constraint).getBytes(StandardCharsets.UTF_8), Catalog.EMPTY)
        .processes()
        .get(0);
  }

  boolean deploys(String constraint) {
    return Planner.plan(model(constraint).problem()) instanceof Plan.Solved;
  }

  /** What a planner that knows the truth gets. */
  Plan.Solved best(String constraint) {
    return Planner.leastBreach(
        model(constraint)
            .problem(shares, otherTimes)
            .mapTasks(task -> task.withRetries(retries.get(task.id())).map(this::truth)));
  }

  private Candidate truth(Candidate declared) {
    Service service = services.get(declared.endpoint());
    Map<String, Double> values =
        Map.of(
            "responseTime",
            service.millis(),
            "availability",
            1 - service.failures(),
            Retries.FAILURE_TIME,
            service.failureMillis());
    return declared.withQos(declared.qos().with(values)).withSpread(timing(1, 0).spread());
  }
}
