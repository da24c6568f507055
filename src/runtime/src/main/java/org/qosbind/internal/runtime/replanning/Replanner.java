package org.qosbind.internal.runtime.replanning;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessClock;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.SpendingRange;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.budget.BudgetPacer;
import org.qosbind.internal.runtime.budget.Paces;
import org.qosbind.internal.runtime.policy.DefinitionDocuments;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.routing.RoutingPlan;
import org.qosbind.internal.runtime.routing.RoutingTable;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.support.Messages;
import org.qosbind.internal.runtime.support.Tuning;
import org.qosbind.internal.runtime.task.BoundDefinition;
import org.qosbind.internal.runtime.task.BoundTask;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one definition's routing table in step with the stored documents. It notices a change, has
 * the {@link PolicyPlanner} answer it, publishes the result and stores it. For the sync thread, or
 * for the loading thread before the definition is shared; only {@link #preview} is for any thread.
 */
public final class Replanner {
  private static final Logger LOG = LoggerFactory.getLogger(Replanner.class);
  private static final CompletableFuture<?> NOTHING_TO_DO = CompletableFuture.completedFuture(null);

  /** After a fault the pause between tries doubles, up to so many rounds. */
  private static final int LONGEST_PAUSE = 64;

  /** A policy that this node has planned and not stored yet. */
  private record Draft(PolicyRecord record, String reason, long at, PolicyRecord replaces) {
    /** Where nothing is stored yet, the history goes on from this node's own. */
    PolicyRecord after(PolicyRecord stored) {
      return record.after(stored.version() > 0 ? stored : replaces, reason, at);
    }
  }

  /** A problem with the declared candidates, and the paces that it was last planned with. */
  private record Declared(
      Problem problem, BoundDefinition definition, Paces paces, Adjustments adjustments) {}

  private final Router router;
  private final DefinitionDocuments documents;
  private final PolicyPlanner planner;
  private final BudgetPacer pacer;
  private final Tuning tuning;

  /** What the next table is for. It can be ahead of the table in force. */
  private BoundDefinition definition;

  private InputReader reader;

  /** Why the next policy is needed, where its input does not tell. */
  private String cause;

  private @Nullable MeasuredProblem measured;
  private volatile @Nullable Declared declared;
  private long changesSeen = -1;

  /** The stored policy's revision when the input was last read. */
  private long revisionSeen;

  /** The last request that was put to the planner, whether or not it was answered. */
  private @Nullable PlanRequest requested;

  private PolicyPlanner.@Nullable Result result;
  private @Nullable Draft draft;
  private int pause;
  private int roundsToRetry;

  public Replanner(Router router, PlanCache plans) {
    this.router = router;
    documents = router.documents;
    tuning = router.tuning;
    planner = new PolicyPlanner(plans, tuning);
    definition = router.table().definition();
    reader = reader(definition, definition.tasks());
    pacer = new BudgetPacer(documents.paces, router.source.id());
    cause =
        documents.policy.revision() == 0
            ? "first policy"
            : "values or settings changed while it was not loaded";
  }

  public BoundDefinition definition() {
    return definition;
  }

  /** Plans for another reading of the definition from now on. The table follows with that plan. */
  public void rebind(BoundDefinition next) {
    if (definition.parsed().hasOtherCatalogThan(next.parsed().catalog())) {
      cause = "the catalog changed";
    } else if (!definition.parsed().source().equals(next.parsed().source())) {
      cause = "a called process changed";
    }
    definition = next;
    reader = reader(next, next.tasks());
    measured = null;
    forgetRequest();
  }

  private InputReader reader(BoundDefinition of, Map<String, BoundTask> tasks) {
    ProcessModel model = of.parsed().model();
    return new InputReader(
        tasks, tuning.measure(), model != null && model.clock() != ProcessClock.CALLS);
  }

  private void forgetRequest() {
    requested = null;
    changesSeen = -1;
  }

  /**
   * Puts the stored policy in force without solving. Unless it is plainly the right one, the next
   * {@link #refresh} checks it.
   *
   * @return false if there is none that fits the definition's candidates
   */
  public boolean serveStored() {
    PolicyRecord stored = documents.policy.get();
    ProcessModel model = definition.parsed().model();
    return model != null
        && Fallback.fits(stored, definition.tasks())
        && FaultLog.BACKGROUND.run(
            "use a stored policy",
            () -> serve(stored, read(model, pacer.review(definition.budgets(), false))));
  }

  private void serve(PolicyRecord stored, PlanRequest request) {
    PolicyPlanner.Result adopted =
        definition.parsed().awaitsCalledValues() ? null : planner.adopt(request, stored);
    if (adopted == null) {
      publish(stored, PolicyPlanner.unsolved(request.input().problem()), Map.of());
    } else {
      requested = request;
      accept(adopted);
    }
  }

  /**
   * Plans again if the input has changed, or if it is time to try again after a fault. Costs next
   * to nothing if no document has changed. Must not be called while an earlier plan is under way.
   *
   * @return completes on the sync thread, once the new table is in force
   */
  public CompletableFuture<?> refresh(Threads threads) {
    try {
      return review(threads);
    } catch (RuntimeException | StackOverflowError e) {
      fail(e);
      return NOTHING_TO_DO;
    }
  }

  /** Like {@link #refresh}, after reading the definition again on the solver thread. */
  public <T> CompletableFuture<?> reread(
      Supplier<T> reading, Consumer<T> rebinding, Threads threads) {
    if (roundsToRetry > 0 && --roundsToRetry > 0) {
      return NOTHING_TO_DO;
    }
    return threads
        .solve(reading, rebinding, this::fail)
        .thenCompose(
            done -> (roundsToRetry > 0 ? NOTHING_TO_DO : refresh(threads)).thenRun(() -> {}));
  }

  /** Whether {@link #refresh} and {@link #save} would both do nothing. */
  public boolean isUpToDate() {
    return draft == null
        && roundsToRetry == 0
        && definition.budgets().isEmpty()
        && changes() == changesSeen;
  }

  private CompletableFuture<?> review(Threads threads) {
    if (roundsToRetry > 0 && --roundsToRetry == 0) {
      forgetRequest();
    }
    Paces paces = pacer.review(definition.budgets(), result != null);
    long changes = changes();
    if (changes == changesSeen && (requested == null || requested.paces().equals(paces))) {
      return NOTHING_TO_DO;
    }
    changesSeen = changes;
    revisionSeen = documents.policy.revision();
    ProcessModel model = definition.parsed().model();
    if (model == null) {
      fallBack(definition.parsed().mistakes(), RoutingPlan.NONE);
      return NOTHING_TO_DO;
    }
    PlanRequest request = read(model, paces);
    if (request.equals(requested) && followStored()) {
      return NOTHING_TO_DO;
    }
    requested = request;
    PolicyRecord stored = documents.policy.get();
    PolicyPlanner.Result last = result;
    return threads.solve(() -> planner.plan(request, stored, last), this::accept, this::fail);
  }

  /** Grows whenever a document that the policy depends on changes. */
  private long changes() {
    long changes =
        documents.policy.revision()
            + documents.traffic.document.revision()
            + documents.cases.document().revision()
            + documents.instances.document().revision();
    for (BoundTask task : definition.tasks().values()) {
      changes += task.pool.changes();
    }
    return changes;
  }

  /** Also prices the budgets, since a new price counts at once, whatever becomes of the plan. */
  private PlanRequest read(ProcessModel model, Paces paces) {
    measured = measured != null ? measured : new MeasuredProblem(model);
    MeasuredProblem.Reading reading =
        tuning.measure()
            ? measured.read(
                documents.traffic.document.get().settled(), documents.instances.lessons())
            : new MeasuredProblem.Reading(model.problem(), Adjustments.NONE);
    Problem problem = documents.cases.applyTo(reading.problem());
    declared = new Declared(problem, definition, paces, reading.adjustments());
    PlanRequest request = reader.read(problem, paces, reading.adjustments());
    definition.budgets().price(request.input().problem());
    return request;
  }

  /**
   * Takes over what is stored for the same input, so that all nodes show one history. Returns false
   * if that is another optimum, whose routing plan the solver thread has to work out first.
   */
  private boolean followStored() {
    PolicyRecord stored = documents.policy.get();
    RoutingTable table = router.table();
    if (stored.situation().isEmpty()
        || !stored.situation().equals(table.policy().situation())
        || stored.equals(table.policy())) {
      return true;
    }
    if (stored.movesTraffic(table.policy())) {
      return false;
    }
    router.publish(table.definition(), stored, table.plan());
    return true;
  }

  private void accept(PolicyPlanner.Result next) {
    PolicyPlanner.Result before = result;
    draft =
        next.adopted()
            ? null
            : new Draft(
                next.policy(), reason(next), tuning.clock().millis(), router.table().policy());
    publish(
        draft == null ? next.policy() : draft.after(documents.policy.get()),
        next.routing(),
        next.ranges());
    result = next;
    cause = "";
    pause = 0;
    roundsToRetry = 0;
    if (before != null && !next.adopted()) {
      router.events.tell(to -> to.replanned(router.source));
    }
  }

  private String reason(PolicyPlanner.Result next) {
    String difference =
        result == null
            ? ""
            : ChangeReasons.between(result.input(), next.input(), definition.tasks());
    return cause.isEmpty() || difference.isEmpty() ? cause + difference : cause + ": " + difference;
  }

  private void fail(Throwable fault) {
    FaultLog.BACKGROUND.warn("plan", fault);
    pause = Math.min(LONGEST_PAUSE, Math.max(1, 2 * pause));
    roundsToRetry = pause;
    draft = null;
    PlanRequest request = requested;
    RoutingPlan routing =
        request == null
            ? null
            : FaultLog.BACKGROUND.get(
                "rank candidates", () -> PolicyPlanner.unsolved(request.input().problem()));
    fallBack(
        List.of(router.source.place() + ": planning failed: " + fault),
        Objects.requireNonNullElse(routing, RoutingPlan.NONE));
  }

  private void fallBack(List<String> causes, RoutingPlan routing) {
    PolicyRecord inForce = router.table().policy();
    PolicyRecord last = inForce.shares().isEmpty() ? documents.policy.get() : inForce;
    publish(Fallback.of(last, definition.tasks(), causes), routing, Map.of());
  }

  private void publish(
      PolicyRecord policy, RoutingPlan routing, Map<Constraint, SpendingRange> ranges) {
    RoutingTable before = router.table();
    definition.budgets().follow(policy.expected(), ranges);
    router.publish(definition, policy, routing);
    if (definition.parsed().isIdle()) {
      return;
    }
    if (policy.version() != before.policy().version()
        || policy.status() != before.policy().status()
        || before.policy().shares().isEmpty()) {
      log(policy);
    }
  }

  private void log(PolicyRecord policy) {
    String id = Messages.oneLine(router.source.id());
    String warnings = Messages.oneLine(String.join(" ", policy.warnings()));
    if (policy.status() == PolicyRecord.Status.OPTIMAL) {
      String reason = Messages.oneLine(policy.history().get(policy.history().size() - 1).reason());
      LOG.info("{} runs on policy {}: {}. {}", id, policy.version(), reason, warnings);
    } else {
      LOG.warn("{} runs on a {} policy. {}", id, policy.status(), warnings);
    }
  }

  /**
   * Stores the policy that this node planned, unless another node stored the same one first. If
   * another was stored since the input was read, that may be the newer one, so this waits for the
   * next refresh.
   */
  public void save(Store store) {
    pacer.save(store);
    Draft saving = draft;
    if (saving != null && documents.policy.revision() == revisionSeen) {
      String situation = saving.record().situation();
      documents.policy.update(
          store, stored -> stored.situation().equals(situation) ? stored : saving.after(stored));
      draft = null;
      followStored();
    }
  }

  /** The policy for the tasks as they are supposed to be. It solves, and changes nothing. */
  public PolicyRecord preview(UnaryOperator<BoundTask> supposed) {
    Declared last = declared;
    if (last == null) {
      throw new IllegalStateException(router.source.id() + " has not been planned.");
    }
    Map<String, BoundTask> tasks = new HashMap<>(last.definition.tasks());
    tasks.replaceAll((id, task) -> supposed.apply(task));
    PlanRequest request =
        reader(last.definition, tasks).read(last.problem, last.paces, last.adjustments);
    return planner
        .plan(request, PolicyRecord.NONE, null)
        .policy()
        .after(router.table().policy(), "", 0);
  }
}
