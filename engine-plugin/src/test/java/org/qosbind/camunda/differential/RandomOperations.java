package org.qosbind.camunda.differential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.camunda.bpm.engine.externaltask.ExternalTask;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.history.HistoricProcessInstance;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.camunda.bpm.engine.runtime.EventSubscription;
import org.camunda.bpm.engine.runtime.Execution;
import org.camunda.bpm.engine.runtime.Job;
import org.camunda.bpm.engine.runtime.ProcessInstance;
import org.qosbind.camunda.differential.Operation.Kind;

/** Draws operations that suit the state of the engine without the plugin. */
final class RandomOperations {
  private static final long LOCK_MILLIS = 60_000;
  private static final int MOST_INSTANCES = 3;

  private final Random random;
  private final Side reference;
  private final RandomModel model;
  private final List<String> versions;
  private final int region;
  private final List<Supplier<Optional<Operation>>> urn = new ArrayList<>();

  RandomOperations(Random random, Side reference, RandomModel model, List<String> versions) {
    this.random = random;
    this.reference = reference;
    this.model = model;
    this.versions = versions;
    region = random.nextInt(2);
    put(8, this::start);
    put(14, () -> job().map(this::run));
    put(2, () -> Optional.of(moveClock()));
    put(
        4,
        () -> task().filter(task -> task.getLockExpirationTime() != null).map(task -> moveClock()));
    put(4, () -> message().map(this::correlate));
    put(1, () -> Optional.of(signal()));
    put(12, () -> task().map(task -> fetch()));
    put(3, () -> task().map(this::handleLock));
    put(24, () -> task().filter(task -> task.getWorkerId() != null).map(this::report));
    put(
        8,
        () ->
            task()
                .filter(task -> Integer.valueOf(0).equals(task.getRetries()))
                .map(this::setRetries));
    put(
        3,
        () ->
            any(reference.runtime().createExecutionQuery().list(), Execution::getId)
                .map(this::setVariables));
    put(1, () -> instance().map(this::suspendOrActivate));
    put(4, () -> instance().filter(ProcessInstance::isSuspended).map(this::suspendOrActivate));
    put(2, () -> caller().map(this::migrate));
    put(3, () -> caller().map(this::modify));
    put(2, () -> ended().map(this::restart));
    put(1, () -> instance().map(this::delete));
    put(
        1,
        () ->
            Optional.of(
                operation(
                    Kind.EVICT,
                    "",
                    side ->
                        side.configuration.getDeploymentCache().discardProcessDefinitionCache())));
  }

  private void put(int weight, Supplier<Optional<Operation>> draw) {
    urn.addAll(Collections.nCopies(weight, draw));
  }

  Operation next() {
    return Stream.generate(() -> oneOf(urn).get())
        .flatMap(Optional::stream)
        .findFirst()
        .orElseThrow();
  }

  Optional<Operation> start() {
    if (reference.runtime().createProcessInstanceQuery().rootProcessInstances().count()
        >= MOST_INSTANCES) {
      return Optional.empty();
    }
    String definition = versions.get(random.nextInt(4) / 3);
    Map<String, Object> variables = Map.of("region", region, "flag", random.nextInt(3) == 0);
    return Optional.of(
        new Operation(
            Set.of(Kind.START),
            definition + " " + Allowed.variables(variables),
            side -> side.runtime().startProcessInstanceById(definition, variables).getId()));
  }

  private Operation run(Job job) {
    return operation(
        Kind.RUN_JOB,
        job.getId(),
        side -> side.engine.getManagementService().executeJob(job.getId()));
  }

  private Operation moveClock() {
    long millis = oneOf(List.of(1_000L, 2 * LOCK_MILLIS, 6 * LOCK_MILLIS, 60 * LOCK_MILLIS));
    Date then = new Date(ClockUtil.getCurrentTime().getTime() + millis);
    return operation(Kind.MOVE_CLOCK, millis + " ms", side -> ClockUtil.setCurrentTime(then));
  }

  private Operation correlate(EventSubscription event) {
    return new Operation(
        Set.of(Kind.CORRELATE),
        event.getEventName() + " " + event.getProcessInstanceId(),
        side ->
            side
                .runtime()
                .createMessageCorrelation(event.getEventName())
                .processInstanceId(event.getProcessInstanceId())
                .setVariable("message", event.getEventName())
                .correlateAllWithResultAndVariables(true)
                .stream()
                .map(result -> Allowed.variables(result.getVariables()))
                .toList());
  }

  private Operation signal() {
    return operation(Kind.SIGNAL, "", side -> side.runtime().signalEventReceived("signal"));
  }

  /** The worker serves every candidate's topic, so it gets the same tasks on both sides. */
  private Operation fetch() {
    String worker = worker();
    boolean local = random.nextInt(4) == 0;
    return new Operation(
        Set.of(Kind.FETCH),
        worker + (local ? " local" : ""),
        side -> {
          var fetch =
              side.tasks()
                  .fetchAndLock(100, worker)
                  .topic("work", LOCK_MILLIS)
                  .enableCustomObjectDeserialization();
          for (String topic :
              Stream.concat(RandomModel.HOSTS.stream(), Stream.of(Probe.DEFAULT_HOST)).toList()) {
            fetch = fetch.topic(topic, LOCK_MILLIS).enableCustomObjectDeserialization();
            fetch = local ? fetch.localVariables() : fetch;
          }
          List<LockedExternalTask> tasks = fetch.execute();
          tasks.forEach(task -> side.fetched.put(task.getId(), inOrder(task.getVariables())));
          return tasks.stream().map(RandomOperations::describe).sorted().toList();
        });
  }

  private static String describe(LockedExternalTask task) {
    return Allowed.text(
        Arrays.asList(
                task.getId(),
                task.getTopicName(),
                task.getWorkerId(),
                task.getRetries(),
                task.getErrorMessage(),
                task.getPriority(),
                task.getLockExpirationTime(),
                Allowed.variables(task.getVariables()))
            .toString());
  }

  private Operation handleLock(ExternalTask task) {
    String id = task.getId();
    String worker =
        task.getWorkerId() == null || random.nextInt(4) == 0 ? worker() : task.getWorkerId();
    return switch (task.getWorkerId() == null ? 0 : random.nextInt(3)) {
      case 0 ->
          operation(
              Kind.LOCK, id + " " + worker, side -> side.tasks().lock(id, worker, LOCK_MILLIS));
      case 1 -> operation(Kind.UNLOCK, id, side -> side.tasks().unlock(id));
      default ->
          operation(
              Kind.EXTEND_LOCK,
              id + " " + worker,
              side -> side.tasks().extendLock(id, worker, 3 * LOCK_MILLIS));
    };
  }

  private Operation report(ExternalTask task) {
    String id = task.getId();
    String worker = random.nextInt(8) == 0 ? worker() : task.getWorkerId();
    Kind kind =
        oneOf(
            List.of(
                Kind.COMPLETE,
                Kind.COMPLETE,
                Kind.COMPLETE,
                Kind.REPORT_FAILURE,
                Kind.REPORT_FAILURE,
                Kind.REPORT_ERROR));
    Set<Kind> kinds = EnumSet.of(kind);
    boolean echo = reference.fetched.containsKey(id) && random.nextBoolean();
    if (echo) {
      kinds.add(Kind.ECHOED_REPORT);
    }
    Date until = task.getLockExpirationTime();
    if (until != null && until.before(ClockUtil.getCurrentTime())) {
      kinds.add(Kind.LATE_REPORT);
    }
    boolean local = random.nextInt(4) == 0;
    int retries = random.nextInt(3);
    Map<String, Object> own =
        oneOf(List.of(Map.of(), Map.of("result", "done"), Map.of("flag", true)));
    return new Operation(
        kinds,
        "%s %s local=%s retries=%s %s".formatted(id, worker, local, retries, own),
        side -> {
          Map<String, Object> sent = echo ? side.fetched.get(id) : own;
          Map<String, Object> global = local ? null : sent;
          switch (kind) {
            case COMPLETE -> side.tasks().complete(id, worker, global, local ? sent : null);
            case REPORT_ERROR -> side.tasks().handleBpmnError(id, worker, "fault", "no", sent);
            default ->
                side.tasks()
                    .handleFailure(
                        id, worker, "down", "details", retries, 0, global, local ? sent : null);
          }
          return "done";
        });
  }

  private Operation setRetries(ExternalTask task) {
    return operation(
        Kind.SET_RETRIES, task.getId(), side -> side.tasks().setRetries(task.getId(), 2));
  }

  private Operation setVariables(Execution execution) {
    String id = execution.getId();
    boolean flag = random.nextInt(3) > 0;
    return switch (random.nextInt(5)) {
      case 0 ->
          operation(
              Kind.SET_VARIABLES,
              id + " as they are",
              side -> side.runtime().setVariables(id, inOrder(side.runtime().getVariables(id))));
      case 1 ->
          operation(
              Kind.SET_VARIABLES,
              id + " local flag=" + flag,
              side -> side.runtime().setVariableLocal(id, "flag", flag));
      default ->
          operation(
              Kind.SET_VARIABLES,
              id + " flag=" + flag,
              side -> side.runtime().setVariable(id, "flag", flag));
    };
  }

  private Operation suspendOrActivate(ProcessInstance instance) {
    String id = instance.getId();
    return instance.isSuspended()
        ? operation(Kind.ACTIVATE, id, side -> side.runtime().activateProcessInstanceById(id))
        : operation(Kind.SUSPEND, id, side -> side.runtime().suspendProcessInstanceById(id));
  }

  private Operation migrate(ProcessInstance instance) {
    String from = instance.getProcessDefinitionId();
    String to = versions.get(1 - versions.indexOf(from));
    return operation(
        Kind.MIGRATE,
        instance.getId() + " to " + to,
        side ->
            side.runtime()
                .newMigration(
                    side.runtime().createMigrationPlan(from, to).mapEqualActivities().build())
                .processInstanceIds(instance.getId())
                .execute());
  }

  private Operation modify(ProcessInstance instance) {
    String id = instance.getId();
    String start = oneOf(model.steps);
    List<String> active = reference.runtime().getActiveActivityIds(id).stream().sorted().toList();
    String cancel = active.isEmpty() || random.nextBoolean() ? null : oneOf(active);
    boolean skipListeners = random.nextInt(4) == 0;
    boolean skipMappings = random.nextInt(4) == 0;
    return operation(
        Kind.MODIFY,
        "%s start %s cancel %s skipListeners=%s skipMappings=%s"
            .formatted(id, start, cancel, skipListeners, skipMappings),
        side -> {
          var change = side.runtime().createProcessInstanceModification(id);
          if (cancel != null) {
            change.cancelAllForActivity(cancel);
          }
          change.startBeforeActivity(start).execute(skipListeners, skipMappings);
        });
  }

  private Operation restart(HistoricProcessInstance instance) {
    String start = oneOf(model.steps);
    boolean initial = random.nextBoolean();
    return operation(
        Kind.RESTART,
        instance.getId() + " before " + start + " initial=" + initial,
        side -> {
          var restart =
              side.runtime()
                  .restartProcessInstances(instance.getProcessDefinitionId())
                  .processInstanceIds(instance.getId())
                  .startBeforeActivity(start);
          (initial ? restart.initialSetOfVariables() : restart).execute();
        });
  }

  private Operation delete(ProcessInstance instance) {
    boolean skip = random.nextBoolean();
    return operation(
        Kind.DELETE,
        instance.getId() + " skip=" + skip,
        side -> side.runtime().deleteProcessInstance(instance.getId(), "test", skip, true, skip));
  }

  /** The engine sets variables in their map's order, and a hash map's changes with its size. */
  private static Map<String, Object> inOrder(Map<String, Object> variables) {
    return new TreeMap<>(variables);
  }

  private Optional<Job> job() {
    return any(
        reference.engine.getManagementService().createJobQuery().executable().list(), Job::getId);
  }

  private Optional<EventSubscription> message() {
    return any(
        reference.runtime().createEventSubscriptionQuery().eventType("message").list(),
        EventSubscription::getId);
  }

  private Optional<ExternalTask> task() {
    return any(reference.tasks().createExternalTaskQuery().list(), ExternalTask::getId);
  }

  private Optional<ProcessInstance> instance() {
    return any(reference.runtime().createProcessInstanceQuery().list(), ProcessInstance::getId);
  }

  private Optional<ProcessInstance> caller() {
    return instance().filter(instance -> versions.contains(instance.getProcessDefinitionId()));
  }

  private Optional<HistoricProcessInstance> ended() {
    return any(
        reference
            .engine
            .getHistoryService()
            .createHistoricProcessInstanceQuery()
            .processDefinitionKey(model.key)
            .finished()
            .list(),
        HistoricProcessInstance::getId);
  }

  private String worker() {
    return oneOf(List.of("ann", "bob"));
  }

  private <T> Optional<T> any(List<T> found, Function<T, String> id) {
    return found.isEmpty()
        ? Optional.empty()
        : Optional.of(oneOf(found.stream().sorted(Comparator.comparing(id)).toList()));
  }

  private <T> T oneOf(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private static Operation operation(Kind kind, String text, Consumer<Side> action) {
    return new Operation(
        Set.of(kind),
        text,
        side -> {
          action.accept(side);
          return "done";
        });
  }
}
