package org.qosbind.internal.runtime.replanning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.internal.model.Capacities;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.planning.Exploration;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.planning.Substitutes;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Selector;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.Surroundings;
import org.qosbind.internal.runtime.budget.BudgetPacer;
import org.qosbind.internal.runtime.budget.Budgets;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.definition.ParsedDefinition;
import org.qosbind.internal.runtime.policy.DefinitionDocuments;
import org.qosbind.internal.runtime.policy.EvenSpread;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.Bindings;
import org.qosbind.internal.runtime.routing.BoundTask;
import org.qosbind.internal.runtime.routing.CaseSelectors;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Messages;
import org.qosbind.internal.runtime.support.Tuning;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one definition's policy in step with its situation. Thread-safe. Only {@link #save} uses
 * the store, and it holds no lock meanwhile.
 */
public final class Replanner {
  private static final Logger LOG = LoggerFactory.getLogger(Replanner.class);

  /** A policy that this node has planned and not stored yet. */
  private record Draft(PolicyRecord record, String reason, long at, PolicyRecord replaces) {
    /** Where nothing is stored yet, the history goes on from this node's own. */
    PolicyRecord after(PolicyRecord stored) {
      return record.after(stored.version() > 0 ? stored : replaces, reason, at);
    }
  }

  /**
   * The policy with what carries it out; they are swapped as one.
   *
   * @param judge null without promises for each instance, or if the model cannot be evaluated
   */
  public record InForce(
      ParsedDefinition blueprint,
      Map<String, BoundTask> tasks,
      PolicyRecord record,
      Bindings bindings,
      @Nullable Substitutes judge) {

    /** Instances keep their bindings also while a fallback has none to give. */
    public boolean bindsInstances() {
      return !bindings.isEmpty()
          || judge != null
          || record.status() == ProcessPolicy.Status.FALLBACK;
    }
  }

  public final CaseSelectors cases;

  /** For the preferences of starting instances, which most of them never use. */
  public final CaseSelectors openings;

  private final DefinitionSource source;
  private final Surroundings surroundings;
  private final DefinitionDocuments ledger;
  private final Selector<Map<String, String>> selector;
  private volatile InForce inForce;
  private volatile BudgetPacer pacer;
  private @Nullable Substitutes judge;
  private Map<Place, Map<String, String>> hosts = Map.of();
  private @Nullable PlanningInput planned;
  private @Nullable Draft draft;
  private long changesSeen = -1;
  private Map<String, Double> frequencies = Map.of();
  private @Nullable Problem declared;
  private InputReader situations = new InputReader();

  public Replanner(
      DefinitionSource source,
      Surroundings surroundings,
      DefinitionDocuments ledger,
      ParsedDefinition first,
      Budgets budgets) {
    this.source = source;
    this.surroundings = surroundings;
    this.ledger = ledger;
    pacer = new BudgetPacer(budgets, ledger.paces, source.id());
    // A stream of its own, apart from those of the tasks' selectors.
    selector =
        new Selector<>(
            new SplittableRandom(~surroundings.tuning().seed() + source.key().hashCode()));
    SplittableRandom random =
        new SplittableRandom(31 * surroundings.tuning().seed() - source.key().hashCode());
    cases = new CaseSelectors(random.split());
    openings = new CaseSelectors(random.split());
    Bindings none = new Bindings(List.of(), Map.of(), selector, hosts);
    inForce = new InForce(first, Map.of(), PolicyRecord.NONE, none, null);
  }

  public InForce inForce() {
    return inForce;
  }

  /** For a model that could not be read before. */
  public synchronized void pace(Budgets budgets) {
    pacer = new BudgetPacer(budgets, ledger.paces, source.id());
  }

  /** Starts on a new blueprint, whose tasks' rosters are loaded. */
  public synchronized void rebuild(
      ParsedDefinition blueprint, Map<String, BoundTask> tasks, String cause) {
    declared = null;
    situations = new InputReader();
    judge = null;
    hosts = Map.of();
    changesSeen = -1;
    plan(blueprint, tasks, cause);
  }

  /** Plans again if the situation has changed. Costs next to nothing if no record has. */
  public synchronized void refresh() {
    plan(inForce.blueprint(), inForce.tasks(), "");
  }

  private void plan(ParsedDefinition blueprint, Map<String, BoundTask> tasks, String cause) {
    long changes = ledger.traffic.revision() + ledger.policy.revision();
    changes += ledger.cases.cell.revision();
    changes += pacer.review(planned != null);
    for (BoundTask task : tasks.values()) {
      changes += task.pool.changes();
    }
    if (changes == changesSeen) {
      return;
    }
    changesSeen = changes;
    ProcessModel model = blueprint.model();
    PolicyRecord next;
    try {
      next = model == null ? keep(tasks, blueprint.mistakes()) : next(model, tasks, cause);
    } catch (RuntimeException | StackOverflowError e) {
      LOG.debug("Planning failed", e);
      next = keep(tasks, List.of(source.place() + ": planning failed: " + e));
    }
    Bindings bindings = new Bindings(next.bindings(), tasks, selector, hosts);
    publish(new InForce(blueprint, tasks, next, bindings, judge));
  }

  private PolicyRecord next(ProcessModel model, Map<String, BoundTask> tasks, String cause) {
    Tuning tuning = surroundings.tuning();
    Map<String, Double> counted = tuning.measure() ? ledger.traffic.get().settled() : Map.of();
    if (declared == null || !counted.equals(frequencies)) {
      declared = model.problem(counted);
      frequencies = counted;
    }
    PlanningInput now = situations.read(ledger.cases.applyTo(declared), tasks, tuning.measure());
    now = pacer.bound(now, surroundings.plans()::solve);
    PlanningInput before = planned;
    PolicyRecord stored = ledger.policy.get();
    if (now.equals(before) && cause.isEmpty()) {
      boolean agreed = stored.situation().equals(inForce.record().situation());
      return agreed && !stored.situation().isEmpty() ? stored : inForce.record();
    }
    planned = now;
    draft = null;
    judge = now.problem().goals().perInstance() ? new Substitutes(now.problem()) : null;
    Planner.ranking(now.problem())
        .forEach((task, ranking) -> Objects.requireNonNull(tasks.get(task)).rank(ranking));
    double exploration = tuning.measure() ? tuning.explorationShare() : 0;
    String fingerprint = situations.fingerprint(now.problem(), exploration);
    if (stored.situation().equals(fingerprint)) {
      findHosts(now, stored);
      return stored;
    }
    Plan.Solved plan =
        before == null
            ? Exploration.plan(now, exploration, surroundings.plans()::solve)
            : surroundings.plans().replan(this, fingerprint, now, exploration);
    List<String> warnings =
        model.warnings().stream()
            .filter(w -> !(tuning.measure() && Capacities.asksForRate(w)))
            .map(Finding::toString)
            .toList();
    String difference = before == null ? "" : InputReader.difference(before, now, tasks);
    String reason =
        cause.isEmpty() || difference.isEmpty() ? cause + difference : cause + ": " + difference;
    draft =
        new Draft(
            PolicyRecord.of(fingerprint, pacer.restate(plan), warnings),
            reason,
            surroundings.clock().millis(),
            inForce.record());
    PolicyRecord record = draft.after(stored);
    if (before != null) {
      surroundings.events().replanned(source);
    }
    findHosts(now, record);
    return record;
  }

  /** The policy for these tasks in place of the real ones. It changes nothing. */
  public PolicyRecord preview(Map<String, BoundTask> tasks) {
    Tuning tuning = surroundings.tuning();
    PlanningInput supposed = new InputReader().read(lastProblem(), tasks, tuning.measure());
    double exploration = tuning.measure() ? tuning.explorationShare() : 0;
    Plan.Solved plan = Exploration.plan(supposed, exploration, surroundings.plans()::solve);
    return PolicyRecord.of("", restated(plan), List.of()).after(inForce.record(), "", 0);
  }

  /** With the declared candidates, and the budgets as they were last paced. */
  private synchronized Problem lastProblem() {
    if (declared == null || planned == null) {
      throw new IllegalStateException(source.id() + " has not been planned.");
    }
    return ledger.cases.applyTo(declared).withConstraints(planned.problem().goals().constraints());
  }

  private synchronized Plan.Solved restated(Plan.Solved plan) {
    return pacer.restate(plan);
  }

  /** A failure here is no reason to give up the policy. */
  private void findHosts(PlanningInput now, PolicyRecord record) {
    try {
      hosts =
          judge == null
              ? Map.of()
              : ProbeHosts.find(now, record, judge, surroundings.plans()::solve);
    } catch (RuntimeException e) {
      LOG.warn("No binding was found to probe an ejected candidate: {}", Messages.cause(e));
    }
  }

  /**
   * The last good bindings. Without any, the last good shares for the tasks that still have all
   * their candidates; else an even spread.
   */
  private PolicyRecord keep(Map<String, BoundTask> tasks, List<String> causes) {
    PolicyRecord last =
        inForce.record().shares().isEmpty() ? ledger.policy.get() : inForce.record();
    Map<String, Map<String, Double>> shares = new LinkedHashMap<>();
    tasks.forEach(
        (id, task) -> {
          Map<String, Double> good = last.shares().getOrDefault(id, Map.of());
          boolean usable = !good.isEmpty() && task.slots().keySet().containsAll(good.keySet());
          var candidates = task.slots().values().stream().map(BoundTask.Slot::candidate).toList();
          shares.put(id, usable ? good : EvenSpread.shares(candidates));
        });
    return last.fallback(shares, binding -> fits(binding, tasks), causes);
  }

  private static boolean fits(Map<String, String> binding, Map<String, BoundTask> tasks) {
    return binding.keySet().equals(tasks.keySet())
        && tasks.values().stream().allMatch(t -> t.slots().containsKey(binding.get(t.id)));
  }

  private void publish(InForce next) {
    InForce before = inForce;
    PolicyRecord record = next.record();
    next.tasks()
        .forEach(
            (id, task) -> {
              Map<String, Double> shares = record.shares().getOrDefault(id, Map.of());
              BoundTask earlier = before.tasks().get(id);
              if (!task.equals(earlier) || !shares.equals(before.record().shares().get(id))) {
                task.selector().publish(shares);
              }
            });
    if (!record.bindings().isEmpty() && !record.bindings().equals(before.record().bindings())) {
      selector.publish(Bindings.shares(record.bindings()));
    }
    publishCases(next);
    inForce = next;
    pacer.follow(record);
    if (record.version() != before.record().version()
        || record.status() != before.record().status()
        || before.tasks().isEmpty()) {
      log(record);
    }
  }

  /** Without a split, calls follow the task's shares among the eligible candidates. */
  private void publishCases(InForce next) {
    ContractTerms rules =
        planned == null || next.record().status() == ProcessPolicy.Status.FALLBACK
            ? ContractTerms.NONE
            : planned.problem().goals().rules();
    try {
      cases.publish(next, rules);
      openings.publish(next, rules);
    } catch (RuntimeException e) {
      LOG.warn("The shares could not be split by eligibility: {}", Messages.cause(e));
      cases.publish(next, ContractTerms.NONE);
      openings.publish(next, ContractTerms.NONE);
    }
  }

  private void log(PolicyRecord record) {
    String id = Messages.oneLine(source.id());
    String warnings = Messages.oneLine(String.join(" ", record.warnings()));
    if (record.status() == ProcessPolicy.Status.OPTIMAL) {
      String reason = Messages.oneLine(record.history().get(record.history().size() - 1).reason());
      LOG.info("{} runs on policy {}: {}. {}", id, record.version(), reason, warnings);
    } else {
      LOG.warn("{} runs on a {} policy. {}", id, record.status(), warnings);
    }
  }

  /** Stores the policy that this node planned, unless another node stored the same one first. */
  public void save(Store store) {
    pacer.save(store);
    Draft saving = unsaved();
    if (saving != null) {
      PolicyRecord record = saving.record();
      ledger.policy.update(
          store,
          stored -> stored.situation().equals(record.situation()) ? stored : saving.after(stored));
      saved(saving);
    }
  }

  private synchronized @Nullable Draft unsaved() {
    return draft;
  }

  private synchronized void saved(Draft saving) {
    draft = saving.equals(draft) ? null : draft;
    refresh();
  }
}
