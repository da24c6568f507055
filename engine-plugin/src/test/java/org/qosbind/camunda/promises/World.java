package org.qosbind.camunda.promises;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.camunda.bpm.engine.externaltask.ExternalTask;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.runtime.Job;
import org.camunda.bpm.engine.runtime.ProcessInstance;
import org.camunda.bpm.engine.task.Task;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.camunda.QosReport;
import org.qosbind.camunda.Realised;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;

/**
 * Providers, workers, people and a job executor around real engines, on a clock of their own. It
 * keeps its own stopwatch and bill for each instance. Models reach it as the bean {@code world}.
 */
public final class World implements JavaDelegate, AutoCloseable {
  static final String DELEGATE = "camunda:delegateExpression='${world}'";
  static final String EXTERNAL = "camunda:type='external' camunda:topic='work'";

  private static final int WORKER_TRIES = 3;
  private static final int INSTANCES_PER_ROUND = 20;

  /** One instance by the world's own books. */
  static final class Run {
    long startedAt;
    double millis;
    double bill;
    boolean well = true;
  }

  private record Event(long at, long order, Runnable action) {}

  final Providers clock = new Providers();

  /** By endpoint, or by the id of a step without candidates. */
  final Map<String, Service> services = new HashMap<>();

  final List<TestEngine> nodes = new ArrayList<>();

  /** In the order of their ends. */
  final List<Run> runs = new ArrayList<>();

  /**
   * How long a job waits for the executor, a failed one or a task for its retry, and a task for a
   * worker.
   */
  long jobQueue;

  long retryPause;
  long poll;

  /** How long a person takes. */
  long person = Duration.ofHours(1).toMillis();

  /** Whether delegates wrap their faults for a boundary event. */
  boolean asBpmnError;

  private final Random random;
  private final Queue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::at).thenComparingLong(Event::order));
  private final Map<String, Run> byKey = new HashMap<>();
  private final Map<Double, List<Boolean>> draws = new HashMap<>();
  private long counter;

  World(long seed, int engines) {
    random = new Random(seed);
    for (int i = 0; i < engines; i++) {
      nodes.add(build());
    }
  }

  private TestEngine build() {
    TestEngine.Builder builder =
        clock
            .engine()
            .plugin(plugin -> plugin.setExplorationShare(new QosBindPlugin().getExplorationShare()))
            .configure(c -> c.getBeans().put("world", this));
    return (nodes.isEmpty() ? builder : builder.onDatabaseOf(nodes.get(0))).build();
  }

  /** Needs another node, which keeps the database. */
  void restart(int node) {
    nodes.remove(node).close();
    nodes.add(node, build());
  }

  TestEngine node() {
    return nodes.get(random.nextInt(nodes.size()));
  }

  String deploy(String xml) {
    var deployed =
        nodes
            .get(0)
            .deployment()
            .addString("world.bpmn", xml)
            .deployWithResult()
            .getDeployedProcessDefinitions();
    // A file with several has the caller "p".
    return deployed.stream()
        .filter(definition -> deployed.size() == 1 || definition.getKey().equals("p"))
        .findAny()
        .orElseThrow()
        .getId();
  }

  /** As every node has it, once all have exchanged what they know. */
  ProcessPolicy policy(String definition) {
    nodes.forEach(node -> node.qosBind().policy(definition));
    nodes.forEach(TestEngine::round);
    nodes.forEach(TestEngine::round);
    return nodes.get(0).qosBind().policy(definition).orElseThrow();
  }

  Realised realised(String definition) {
    return policy(definition).constraints().get(0).realised();
  }

  /**
   * For conditions. Each hundred draws hold the exact share, so that routes add no noise to a bill.
   */
  public boolean draw(double probability) {
    List<Boolean> left = draws.computeIfAbsent(probability, key -> new ArrayList<>());
    if (left.isEmpty()) {
      IntStream.range(0, 100).forEach(i -> left.add(i < Math.round(100 * probability)));
    }
    return left.remove(random.nextInt(left.size()));
  }

  private record Outcome(long millis, boolean failed, double price, boolean reports) {}

  private Outcome call(String key, Object endpoint, String step) {
    Service service = services.get(endpoint != null ? (String) endpoint : step);
    boolean failed = random.nextDouble() < service.failures();
    double millis =
        failed ? service.failureMillis() : Service.draw(service.millis(), service.sigma(), random);
    double price = Service.draw(service.price(), service.priceSigma(), random);
    byKey.getOrDefault(key, new Run()).bill += price;
    return new Outcome(Math.round(millis), failed, price, service.priceSigma() > 0);
  }

  @Override
  public void execute(DelegateExecution execution) {
    Outcome outcome =
        call(
            execution.getProcessBusinessKey(),
            execution.getVariable("qosEndpoint"),
            execution.getCurrentActivityId());
    clock.pass(outcome.millis);
    if (outcome.reports) {
      QosReport.value("cost", outcome.price);
    }
    if (outcome.failed) {
      throw asBpmnError
          ? new BpmnError("down", new IOException("no answer"))
          : new UncheckedIOException(new IOException("no answer"));
    }
  }

  /** Runs instances one after the other, each to its end. */
  void run(String definition, int instances) {
    for (int i = 0; i < instances; i++) {
      Run run = new Run();
      String id = start(definition, run);
      long waited = id == null ? 0 : finish();
      run.millis = clock.millis() - run.startedAt - waited;
      runs.add(run);
      afterInstance();
      clock.pass(1000);
    }
  }

  private void afterInstance() {
    if (runs.size() % INSTANCES_PER_ROUND == 0) {
      nodes.forEach(TestEngine::round);
    }
  }

  /** Null if it has ended or failed. */
  String start(String definition, Run run) {
    String key = "run" + counter++;
    byKey.put(key, run);
    run.startedAt = clock.millis();
    try {
      ProcessInstance instance = node().runtime().startProcessInstanceById(definition, key);
      return instance.isEnded() ? null : instance.getId();
    } catch (UncheckedIOException e) {
      run.well = false;
      return null;
    }
  }

  /** Runs all that is open to its end, and returns how long that waited for nothing but people. */
  long finish() {
    long waited = 0;
    Set<String> scheduled = new HashSet<>();
    while (true) {
      ProcessEngine engine = nodes.get(0).engine;
      for (ExternalTask task : engine.getExternalTaskService().createExternalTaskQuery().list()) {
        if (scheduled.add(task.getId())) {
          at(poll, () -> serve(() -> {}));
        }
      }
      if (!events.isEmpty()) {
        next();
        continue;
      }
      List<Job> jobs = engine.getManagementService().createJobQuery().list();
      if (!jobs.isEmpty()) {
        execute(jobs.get(0));
        continue;
      }
      List<Task> tasks = engine.getTaskService().createTaskQuery().list();
      if (tasks.isEmpty()) {
        return waited;
      }
      clock.pass(person);
      waited += person;
      node().engine.getTaskService().complete(tasks.get(0).getId());
    }
  }

  private void execute(Job job) {
    clock.pass(job.getExceptionMessage() == null ? jobQueue : retryPause);
    try {
      node().engine.getManagementService().executeJob(job.getId());
    } catch (UncheckedIOException e) {
      assertThat(job.getRetries()).as("tries left after %s", e).isGreaterThan(1);
    }
  }

  private void at(long delay, Runnable action) {
    events.add(new Event(clock.millis() + delay, counter++, action));
  }

  private void next() {
    Event event = events.remove();
    clock.pass(Math.max(0, event.at - clock.millis()));
    event.action.run();
  }

  /** A worker takes one task, if there is one, and reports on it in time. */
  private void serve(Runnable afterwards) {
    String worker = "worker" + counter++;
    List<LockedExternalTask> fetched =
        node()
            .engine
            .getExternalTaskService()
            .fetchAndLock(1, worker, true)
            .topic("work", 3_600_000)
            .execute();
    if (fetched.isEmpty()) {
      return;
    }
    LockedExternalTask task = fetched.get(0);
    Outcome outcome =
        call(task.getBusinessKey(), task.getVariables().get("qosEndpoint"), task.getActivityId());
    at(
        outcome.millis,
        () -> {
          ExternalTaskService service = node().engine.getExternalTaskService();
          if (outcome.failed) {
            int left = (task.getRetries() == null ? WORKER_TRIES : task.getRetries()) - 1;
            service.handleFailure(task.getId(), worker, "no answer", left, 0);
            at(retryPause, () -> serve(afterwards));
          } else {
            service.complete(task.getId(), worker);
            afterwards.run();
          }
        });
  }

  /** Instances of one external task arrive at random, and so many workers serve them in turn. */
  void runWithWorkers(String definition, int instances, double meanGap, int workers) {
    Deque<Run> waiting = new ArrayDeque<>();
    int[] free = {workers};
    Runnable[] dispatch = new Runnable[1];
    dispatch[0] =
        () -> {
          while (free[0] > 0 && !waiting.isEmpty()) {
            free[0]--;
            Run run = waiting.remove();
            serve(
                () -> {
                  run.millis = clock.millis() - run.startedAt;
                  runs.add(run);
                  afterInstance();
                  free[0]++;
                  dispatch[0].run();
                });
          }
        };
    double arrival = 0;
    for (int i = 0; i < instances; i++) {
      arrival -= meanGap * Math.log(random.nextDouble());
      at(
          (long) arrival,
          () -> {
            Run run = new Run();
            String id = start(definition, run);
            // The oldest goes first.
            ExternalTaskService service = nodes.get(0).engine.getExternalTaskService();
            service.setPriority(
                service.createExternalTaskQuery().processInstanceId(id).singleResult().getId(),
                -counter);
            waiting.add(run);
            dispatch[0].run();
          });
    }
    while (!events.isEmpty()) {
      next();
    }
  }

  /** The mean over the latest instances. */
  double mean(long latest, ToDoubleFunction<Run> value) {
    return runs.subList(runs.size() - (int) latest, runs.size()).stream()
        .mapToDouble(value)
        .average()
        .orElseThrow();
  }

  double time(long latest) {
    return mean(latest, run -> run.millis);
  }

  double bill(long latest) {
    return mean(latest, run -> run.bill);
  }

  @Override
  public void close() {
    nodes.forEach(TestEngine::close);
  }
}
