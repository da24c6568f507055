package org.qosbind.internal.runtime;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.CandidateState;
import org.qosbind.camunda.PolicyChange;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.annotation.RateLimit;
import org.qosbind.internal.policy.Selector;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.budget.Budgets;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.definition.ParsedDefinition;
import org.qosbind.internal.runtime.policy.DefinitionDocuments;
import org.qosbind.internal.runtime.provider.ProviderPool;
import org.qosbind.internal.runtime.replanning.Replanner;
import org.qosbind.internal.runtime.routing.BindingPicker;
import org.qosbind.internal.runtime.routing.BoundTask;
import org.qosbind.internal.runtime.routing.CallContext;
import org.qosbind.internal.runtime.routing.Choice;
import org.qosbind.internal.runtime.routing.Chooser;
import org.qosbind.internal.runtime.routing.Narrowing;
import org.qosbind.internal.runtime.routing.UnpolledTopics;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Messages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One definition in memory. Thread-safe. Choosing, observing and counting never solve, wait for a
 * solve or use the store.
 */
public final class LoadedDefinition {
  private static final Logger LOG = LoggerFactory.getLogger(LoadedDefinition.class);

  final DefinitionSource source;
  final DefinitionDocuments ledger;
  final Replanner replanner;
  private final Offers offers;
  private final Surroundings surroundings;
  private final SplittableRandom random;
  private final AtomicBoolean badReportLogged = new AtomicBoolean();
  private @Nullable Map<String, BoundTask> linked;
  private volatile Budgets budgets;

  LoadedDefinition(
      DefinitionSource source, ParsedDefinition blueprint, Surroundings surroundings, Store store) {
    this.source = source;
    this.surroundings = surroundings;
    random = new SplittableRandom(surroundings.tuning().seed() + source.key().hashCode());
    ledger = new DefinitionDocuments(source.id());
    budgets = new Budgets(source, blueprint.model(), surroundings.purses(), store);
    replanner = new Replanner(source, surroundings, ledger, blueprint, budgets);
    offers = new Offers(source, replanner, ledger, surroundings);
    Map<String, BoundTask> tasks = bind(blueprint, store, List.of(ledger));
    boolean first = ledger.policy.revision() == 0;
    replanner.rebuild(
        blueprint,
        tasks,
        first ? "first policy" : "values or settings changed while it was not loaded");
  }

  /** Gives an instance that is starting its binding, if the policy has bindings. */
  public void begin(CallContext instance) {
    replanner.inForce().bindings().begin(instance, surroundings.clock());
  }

  /** For one choice at a task of an instance. */
  public Chooser chooser(String taskId, CallContext instance) {
    Replanner.InForce now = replanner.inForce();
    BoundTask task = now.tasks().get(taskId);
    return task == null ? Chooser.NONE : BindingPicker.of(now, ledger, task, instance);
  }

  /** For one choice among some of a task's candidates; without an instance, for no binding. */
  public Chooser chooser(String taskId, @Nullable CallContext instance, Narrowing to) {
    Replanner.InForce now = replanner.inForce();
    BoundTask whole = now.tasks().get(taskId);
    if (whole == null) {
      return Chooser.NONE;
    }
    BoundTask task = replanner.cases.narrow(whole, to);
    return instance == null ? task : BindingPicker.of(now, ledger, task, instance);
  }

  public Offers offers() {
    return offers;
  }

  /** For one choice that pays no heed to an instance. */
  public Chooser chooser(String taskId) {
    return Objects.requireNonNullElse(tasks().get(taskId), Chooser.NONE);
  }

  public DefinitionSource source() {
    return source;
  }

  /** Announces the candidate that a call has got. */
  public void picked(String taskId, Choice choice) {
    surroundings.events().picked(this, taskId, choice.candidateId());
  }

  /** Notes one finished call. Reported values that are not valid are logged and left out. */
  public void observe(String taskId, String candidateId, Observation call) {
    BoundTask task = tasks().get(taskId);
    if (task != null) {
      ledger.recent.add(taskId, candidateId);
      Observation valid = call.reported().isEmpty() ? call : withValidReports(call);
      task.observe(candidateId, valid);
      surroundings.events().observed(source, taskId, candidateId, valid);
    }
  }

  /**
   * Notes a new external task on its candidate's own topic.
   *
   * @param unfetched whether an earlier execution's task has never been fetched; rarely asked
   */
  public void queued(
      String taskId, String candidateId, String executionId, Predicate<String> unfetched) {
    BoundTask task = tasks().get(taskId);
    if (task != null) {
      UnpolledTopics.queued(
          task, candidateId, executionId, surroundings.clock().millis(), unfetched);
    }
  }

  /** Frees the capacity of a call that was chosen at that time and will never be made. */
  public void takeBack(String taskId, String candidateId, long chosenAt) {
    BoundTask task = tasks().get(taskId);
    if (task != null) {
      task.limits.takeBack(candidateId, chosenAt);
    }
  }

  private Observation withValidReports(Observation call) {
    ProcessModel model = blueprint().model();
    Map<String, Double> valid = new HashMap<>();
    for (Map.Entry<String, Double> report : call.reported().entrySet()) {
      try {
        valid.putAll(model == null ? Map.of() : model.checked(Map.ofEntries(report)).asMap());
      } catch (IllegalArgumentException e) {
        if (!badReportLogged.getAndSet(true)) {
          LOG.warn("A reported value is ignored, as are later bad ones: {}", Messages.cause(e));
        }
      }
    }
    return new Observation(call.startedAt(), call.millis(), call.failed(), valid);
  }

  /** Notes how often each element ran in one committed transaction. */
  public void count(Map<String, Integer> counts) {
    ProcessModel model = blueprint().model();
    if (model != null && surroundings.tuning().measure()) {
      ledger.count(counts, model.countedElements());
    }
  }

  public Budgets budgets() {
    return budgets;
  }

  public ProcessPolicy policy() {
    Replanner.InForce now = replanner.inForce();
    boolean listed = !now.blueprint().services().isEmpty();
    List<String> notices = listed ? surroundings.catalogNotices().get() : List.of();
    return new PolicySnapshot(
        source.id(), now.record(), now.tasks(), notices, ledger.substitutions());
  }

  public List<PolicyChange> history() {
    return List.copyOf(replanner.inForce().record().history());
  }

  public List<CandidateState> candidates(String taskId) {
    BoundTask task = task(taskId);
    Map<String, Double> realised = ledger.recent.shares(taskId);
    return task.slots().values().stream()
        .map(slot -> CandidateSnapshot.of(task, slot, realised, surroundings.tuning().measure()))
        .toList();
  }

  ParsedDefinition blueprint() {
    return replanner.inForce().blueprint();
  }

  Map<String, BoundTask> tasks() {
    return replanner.inForce().tasks();
  }

  BoundTask task(String taskId) {
    BoundTask task = tasks().get(taskId);
    if (task == null) {
      throw new IllegalArgumentException(
          source.place() + ": '" + taskId + "' is no bound task. These are: " + tasks().keySet());
    }
    return task;
  }

  void changeCatalog(ParsedDefinition blueprint, Store store) {
    if (blueprint().model() == null) {
      budgets = new Budgets(source, blueprint.model(), surroundings.purses(), store);
      replanner.pace(budgets);
    }
    replanner.rebuild(blueprint, bind(blueprint, store, List.of()), "the catalog changed");
  }

  private Map<String, BoundTask> bind(
      ParsedDefinition blueprint, Store store, List<DocumentScope> alsoToLoad) {
    Map<String, BoundTask> tasks = new LinkedHashMap<>();
    Set<DocumentScope> stale = new HashSet<>(alsoToLoad);
    for (Task task : blueprint.tasks()) {
      ProviderPool roster =
          surroundings.rosters().of(source, task.id(), blueprint.services().get(task.id()));
      if (!roster.followed) {
        stale.add(roster);
      }
      ProcessModel model = blueprint.model();
      Map<String, RateLimit> capacities =
          model == null ? Map.of() : model.capacities().of(task.id());
      tasks.put(
          task.id(),
          new BoundTask(source, task, capacities, roster, selector(task), surroundings.clock()));
    }
    try {
      DocumentScope.load(store, stale);
    } catch (RuntimeException e) {
      LOG.warn("Declared values count until the stored ones can be read: {}", Messages.cause(e));
    }
    tasks.values().forEach(task -> task.pool.followed = true);
    return tasks;
  }

  /** Deficits carry over while the candidates stay. Split streams keep selectors out of step. */
  private Selector<String> selector(Task task) {
    BoundTask before = tasks().get(task.id());
    Set<String> ids = task.candidates().stream().map(Candidate::id).collect(Collectors.toSet());
    return before != null && before.slots().keySet().equals(ids)
        ? before.selector()
        : new Selector<>(random.split());
  }

  /** Stores what this node has seen. On the background thread only. */
  void flush(Store store) {
    Map<String, BoundTask> tasks = tasks();
    if (!tasks.equals(linked)) {
      Set<String> scopes = new HashSet<>(Set.of(ledger.scope()));
      tasks.values().forEach(task -> scopes.add(task.pool.scope()));
      budgets.purse().ifPresent(purse -> scopes.add(purse.scope()));
      store.link(source.id(), scopes);
      linked = tasks;
    }
    budgets.flush(store);
    long now = surroundings.clock().millis();
    for (BoundTask task : tasks.values()) {
      task.pool.providers().forEach(provider -> provider.flush(store, now));
      task.pool.capacity.flush(store, now);
    }
    ledger.flushSubstitutions(store);
    ledger.recent.flush(store, now);
    ledger.cases.flush(store, now, surroundings.tuning().halfLife().toMillis());
    ProcessModel model = blueprint().model();
    if (model != null) {
      ledger.flush(store, model, now, surroundings.tuning().halfLife().toMillis());
    }
  }
}
