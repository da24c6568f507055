package org.qosbind.internal.runtime.routing;

import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Outcome;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.runtime.budget.Bill;
import org.qosbind.internal.runtime.budget.Charge;
import org.qosbind.internal.runtime.budget.Payer;
import org.qosbind.internal.runtime.meter.Attempted;
import org.qosbind.internal.runtime.provider.OpenCall;
import org.qosbind.internal.runtime.routing.CallState.Phase;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.task.BoundTask;
import org.qosbind.internal.runtime.task.Choice;

/**
 * One attempt of a task at one candidate, whether a delegate, a connector or a worker makes it. It
 * never solves and never uses the store. For one thread at a time.
 *
 * <ol>
 *   <li>{@link Router#call} picks the candidate, and takes its capacity.
 *   <li>{@link #charge} books its price, and {@link #start} starts the stopwatch.
 *   <li>{@link #end} stops it, and gives the verdict.
 *   <li>{@link #close} settles the price and observes the call. {@link #abandon} is for one that
 *       was never made.
 *   <li>{@link #failover} or {@link #retry} gives the next attempt.
 * </ol>
 */
public final class Call {
  private static final FaultLog FAULTS = FaultLog.TASKS;

  private static final FaultLog NO_FAILOVER =
      new FaultLog(Clock.systemUTC(), "the task fails as it would without qos.failover");

  private final Router router;
  private final Clock clock;
  private final String task;
  private final Choice choice;
  private final long pickedAt;

  /** The engine's name for a call that spans transactions; null for one that does not. */
  private final @Nullable String id;

  private CallState state;
  private Charge charge = Charge.NONE;
  private List<Payer> payers = List.of();
  private DoubleSupplier stopwatch = () -> Double.NaN;
  private double millis;
  private boolean awaitsClose;
  private Verdict verdict = Verdict.ANSWER;
  private @Nullable OpenCall open;
  private long timeout;
  private long endedAt;
  private boolean failsOver;

  /** The candidates that failed the request in earlier runs of its job, or rounds of a loop. */
  private List<String> failedEarlier = List.of();

  private Call(Router router, String task, Choice choice, @Nullable String id, CallState state) {
    this.router = router;
    this.clock = router.tuning.clock();
    this.task = task;
    this.choice = choice;
    this.id = id;
    this.state = state;
    pickedAt = state.startedAt();
  }

  /** See {@link Router#call}. */
  static @Nullable Call first(
      Router router, String task, CallContext context, List<String> failedEarlier) {
    Picker.Kind kind = failedEarlier.isEmpty() ? Picker.Kind.FIRST : Picker.Kind.RETRY;
    Choice choice = pick(router, task, context, kind, failedEarlier);
    if (choice == null) {
      return null;
    }
    Call call = waiting(router, task, choice, null, List.of(), 0);
    call.failedEarlier = failedEarlier;
    return call;
  }

  private static Call waiting(
      Router router,
      String task,
      Choice choice,
      @Nullable String id,
      List<String> failed,
      int number) {
    long now = router.tuning.clock().millis();
    CallState state = new CallState(choice.candidateId(), failed, Phase.WAITING, number, now);
    return new Call(router, task, choice, id, state);
  }

  private static @Nullable Choice pick(
      Router router, String task, CallContext context, Picker.Kind kind, List<String> failed) {
    RoutingTable table = router.table();
    Narrowing narrowing = narrow(router, table, task, context, kind == Picker.Kind.FIRST);
    RoutingTable.Route route = table.routes().get(task);
    if (route == null) {
      return null;
    }
    SharePicker shares =
        narrowing == null ? route.shares() : route.cases().narrow(route.shares(), narrowing);
    Choice choice;
    try {
      choice = BindingPicker.of(table, router.documents, shares, context).pick(kind, failed);
    } catch (RuntimeException e) {
      if (context.isEngineFault(e)) {
        throw e;
      }
      FAULTS.warn("follow an instance's binding", e);
      choice = shares.pick(kind, failed);
    }
    if (choice != null) {
      route.shares().task().noteRequest(failed);
      String candidate = choice.candidateId();
      router.events.tell(to -> to.picked(router.source, table.policy().version(), task, candidate));
    }
    return choice;
  }

  private static @Nullable Narrowing narrow(
      Router router, RoutingTable table, String task, CallContext context, boolean first) {
    return table.definition().conditions().govern(task)
        ? new CandidateFilter(router, table, task, context).narrow(first)
        : null;
  }

  /** The stopwatch of a running call stops here, before the engine works on its result. */
  static Call resume(Router router, String task, String id, CallState stored) {
    CallState known = router.memory.ended.get(id);
    boolean rolledBack =
        stored.phase() == Phase.RUNNING && known != null && known.number() == stored.number();
    CallState state = rolledBack ? Objects.requireNonNull(known) : stored;
    BoundTask bound = router.table().definition().tasks().get(task);
    BoundTask.Slot slot = bound == null ? null : bound.slots().get(state.candidateId());
    Choice choice = slot != null ? slot.choice() : new Choice(state.candidateId(), "");
    Call call = new Call(router, task, choice, id, state);
    if (state.phase() == Phase.RUNNING) {
      long elapsed = call.clock.millis() - state.startedAt();
      call.stopwatch = () -> knownTime((double) elapsed);
    }
    return call.paidBy(List.of());
  }

  /**
   * Names the definitions that pay besides the router's: before {@link #charge}, or after a resume.
   */
  public Call paidBy(List<Payer> others) {
    payers = others;
    if (id != null && state.phase() == Phase.RUNNING) {
      Charge own = router.memory.charges.get(List.of(id, state.number()));
      charge =
          own != null
              ? bill().carriedOver(own)
              : bill().earlier(clock.millis() - state.startedAt());
    }
    return this;
  }

  private Bill bill() {
    return router.bill(task, choice.candidateId(), payers);
  }

  /** A resumed call's endpoint is empty if its candidate is gone. */
  public Choice choice() {
    return choice;
  }

  public CallState state() {
    return state;
  }

  /**
   * Charges the budgets. After a fault of ours, the call goes out uncharged.
   *
   * @return why the call must not be made, in which case nothing was charged; else null
   */
  public @Nullable String charge() {
    if (!payers.isEmpty() || !router.budgets().isEmpty()) {
      FAULTS.run("charge a budget", () -> charge = bill().charge());
      if (id != null && charge.refusal() == null) {
        router.memory.charges.put(List.of(id, state.number()), charge);
      }
    }
    return charge.refusal();
  }

  /** After how many milliseconds the call is overdue; 0 if its candidate is gone. */
  public long timeoutMillis() {
    BoundTask bound = bound();
    if (timeout == 0 && bound != null) {
      timeout = bound.timeout(choice.candidateId());
    }
    return timeout;
  }

  /** Null if the task no longer has this candidate. */
  private @Nullable BoundTask bound() {
    BoundTask bound = router.table().definition().tasks().get(task);
    return bound != null && bound.slots().containsKey(choice.candidateId()) ? bound : null;
  }

  public void start() {
    BoundTask bound = bound();
    // A worker may report to another node, so only this node's own threads count as open calls.
    if (id == null && bound != null && open == null) {
      open =
          FAULTS.get("count an open call", () -> bound.open(choice.candidateId(), timeoutMillis()));
    }
    state = state.started(clock.millis());
    long start = nanos();
    stopwatch = () -> knownTime((nanos() - start) / 1e6);
  }

  /** A clock can be set back, and two nodes' clocks can disagree. */
  private static double knownTime(double millis) {
    return millis < 0 ? Double.NaN : millis;
  }

  /** The system's clock can jump, so only a clock that users have set is asked. */
  private long nanos() {
    return clock.equals(Clock.systemUTC())
        ? System.nanoTime()
        : TimeUnit.MILLISECONDS.toNanos(clock.millis());
  }

  /** Counts only for a call that is running. */
  public void end(Verdict first) {
    if (state.phase() == Phase.RUNNING) {
      millis = stopwatch.getAsDouble();
      endedAt = clock.millis();
      awaitsClose = true;
      revise(first);
      // Not only at the close, since the rest of the task may take long.
      if (open != null) {
        boolean timed = router.tuning.measure() && first.equals(Verdict.ANSWER);
        open.end(timed ? millis : Double.NaN, first.outcome() != Outcome.FAILED, clock.millis());
      }
    }
  }

  /** Changes the verdict of a call that has ended and is not closed, as a later report may. */
  public void revise(Verdict better) {
    if (awaitsClose) {
      verdict = better;
      state = state.in(better.outcome() == Outcome.ANSWERED ? Phase.ANSWERED : Phase.FAILED);
    }
  }

  public boolean hasOutcome() {
    return state.phase() == Phase.ANSWERED || state.phase() == Phase.FAILED;
  }

  /** For a running call that did not begin when it was started; NaN if its time is not known. */
  public void timeAs(double took) {
    stopwatch = () -> took;
  }

  /** For a call that has ended, but whose time says nothing about the provider. */
  public void discardTime() {
    millis = Double.NaN;
  }

  /** Ties the task's group, if it has one, to this candidate. For a call that was answered. */
  public void pinGroup(CallContext context) {
    String group = router.conditions().group(task);
    if (group != null) {
      FAULTS.run("tie a group to its candidate", () -> context.pin(group, choice.candidateId()));
    }
  }

  /**
   * The call as its instance sees it; null unless it has ended and is not closed.
   *
   * @param failedInLoop how many candidates failed in earlier rounds of a loop in the model
   */
  public @Nullable Attempted attempted(Map<String, Double> reported, int failedInLoop) {
    int failed =
        Math.max(failedEarlier.size(), failedInLoop + (id == null ? 0 : state.failed().size()));
    return !awaitsClose
        ? null
        : new Attempted(
            task,
            choice.candidateId(),
            failed,
            failsOver,
            id != null,
            endedAt,
            new Observation(state.startedAt(), millis, verdict, router.valid(reported)));
  }

  /**
   * Records the outcome, unless there is none or this node already has. Never throws.
   *
   * @param reported the values that the task gave for the call, by attribute
   */
  public void close(Map<String, Double> reported) {
    CallState before = id == null || !awaitsClose ? null : router.memory.ended.put(id, state);
    if (awaitsClose && (before == null || before.number() != state.number())) {
      FAULTS.run(
          "observe a call",
          () -> record(new Observation(state.startedAt(), millis, verdict, reported)));
    }
    awaitsClose = false;
    if (open != null) {
      open.end(Double.NaN, false, clock.millis());
    }
  }

  /** Tests enter here with times of their own. */
  void record(Observation call) {
    charge.settle(call.reported());
    payers.forEach(payer -> payer.onUnstored().run());
    BoundTask bound = bound();
    if (bound != null) {
      String candidate = choice.candidateId();
      Observation seen =
          new Observation(
              call.startedAt(), call.millis(), call.verdict(), router.valid(call.reported()));
      router.documents.recent.add(task, candidate);
      Set<String> failed = new HashSet<>(failedEarlier);
      failed.addAll(state.failed());
      bound.observe(
          candidate,
          withFailureTime(seen),
          Blame.settle(bound, candidate, seen.verdict().outcome(), failed));
      router.events.tell(to -> to.observed(router.source, task, candidate, seen));
    }
    router.onUnstored.run();
  }

  /** A provider's record keeps the time of its failures like a value that they report. */
  private static Observation withFailureTime(Observation call) {
    if (!call.failed() || Double.isNaN(call.millis())) {
      return call;
    }
    Map<String, Double> values = new HashMap<>(call.reported());
    values.put(
        Retries.FAILURE_TIME, values.getOrDefault(Attribute.RESPONSE_TIME.name(), call.millis()));
    return new Observation(call.startedAt(), call.millis(), call.verdict(), values);
  }

  /** Gives back the price and the capacity of a call that will never be made. Never throws. */
  public void abandon() {
    FAULTS.run(
        "free an unmade call's capacity",
        () -> {
          charge.refund();
          BoundTask bound = router.table().definition().tasks().get(task);
          if (bound != null) {
            bound.limits.takeBack(choice.candidateId(), pickedAt);
          }
        });
    router.onUnstored.run();
  }

  /**
   * The attempt that follows this failed one at once. Null if there is none, and the call then
   * fails as it would without failover.
   *
   * @param show gives the task its next candidate, and changes nothing if it throws. The one after
   *     that is tried then
   */
  public @Nullable Call failover(CallContext context, Consumer<Choice> show) {
    BoundTask bound = bound();
    if (bound != null && !bound.pool.retries.allowsRepeat(clock.millis())) {
      NO_FAILOVER.warn(
          "fail over",
          router.conditions().place(task) + ": too many of its failovers have failed as well.");
      return null;
    }
    try {
      return next(context, Picker.Kind.FAILOVER, show);
    } catch (NoEligibleCandidateException e) {
      return null;
    }
  }

  /**
   * The attempt for a worker's retry. The task keeps its candidate if that is not to blame, as when
   * completing the task threw, or if it cannot be moved.
   *
   * @param mayStillAnswer whether a late answer could not be told from the next attempt's. A group
   *     must be tied to who answered, so its task then gets a second try at the same candidate
   * @param show as for {@link #failover}
   * @throws NoEligibleCandidateException if it has no candidate to go on with
   */
  public Call retry(CallContext context, boolean mayStillAnswer, Consumer<Choice> show) {
    if (mayStillAnswer
        && router.conditions().group(task) != null
        && !state.failed().contains(choice.candidateId())
        && isEligible(context)) {
      return waiting(router, task, choice, id, withLast(state.failed(), choice), state.number());
    }
    if (state.phase() != Phase.FAILED && isEligible(context)) {
      return again();
    }
    Call moved = next(context, Picker.Kind.RETRY, show);
    if (moved == null && !isEligible(context)) {
      throw new NoEligibleCandidateException(
          "%s: %s is not eligible, and the task could not be moved to another candidate."
              .formatted(router.conditions().place(task), Text.quote(choice.candidateId())));
    }
    return moved != null ? moved : again();
  }

  /** Another attempt at the same candidate. */
  public Call again() {
    return new Call(router, task, choice, id, state.in(Phase.WAITING));
  }

  private boolean isEligible(CallContext context) {
    Narrowing narrowing = narrow(router, router.table(), task, context, false);
    return narrowing == null || narrowing.allowed().contains(choice.candidateId());
  }

  private @Nullable Call next(CallContext context, Picker.Kind kind, Consumer<Choice> show) {
    List<String> failed = withLast(state.failed(), choice);
    Set<Choice> unfit = new HashSet<>();
    while (true) {
      Call next = null;
      try {
        Choice picked = pick(router, task, context, kind, failed);
        if (picked != null) {
          next = waiting(router, task, picked, id, failed, state.number());
          next.failedEarlier = failedEarlier;
          next.failsOver = kind == Picker.Kind.FAILOVER;
          show.accept(picked);
        }
        return next;
      } catch (NoEligibleCandidateException e) {
        throw e;
      } catch (RuntimeException e) {
        FAULTS.warn("give a task another candidate", e);
        if (next == null) {
          return null;
        }
        next.abandon();
        if (!unfit.add(next.choice)) {
          return null;
        }
        failed = withLast(failed, next.choice);
      }
    }
  }

  private static List<String> withLast(List<String> candidates, Choice last) {
    List<String> all = new ArrayList<>(candidates);
    all.remove(last.candidateId());
    all.add(last.candidateId());
    return all;
  }
}
