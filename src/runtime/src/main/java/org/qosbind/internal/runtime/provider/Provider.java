package org.qosbind.internal.runtime.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.qosbind.internal.estimate.Age;
import org.qosbind.internal.estimate.Batch;
import org.qosbind.internal.estimate.Breaker;
import org.qosbind.internal.estimate.Ejection;
import org.qosbind.internal.estimate.Estimate;
import org.qosbind.internal.estimate.Holdback;
import org.qosbind.internal.estimate.Measure;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Outcome;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.estimate.WindowSum;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;
import org.qosbind.internal.runtime.support.Tuning;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One provider on this node: its stored record, its breaker, and unstored calls. Thread-safe. */
public final class Provider {
  private static final Logger LOG = LoggerFactory.getLogger(Provider.class);
  private static final String TIME = Attribute.RESPONSE_TIME.name();
  private static final String AVAILABILITY = Attribute.AVAILABILITY.name();
  private static final int CALL_TIMES_OF_PATIENCE = 10;

  private static final long SHORTEST_TIMEOUT_MILLIS = 1000;
  private static final long UNMEASURED_TIMEOUT_MILLIS = 30_000;
  private static final int CALL_TIMES_OF_TIMEOUT = 5;
  private static final int MOST_TIMEOUT_DOUBLINGS = 4;

  private static final class Samples implements WriteBehind.Batch<Samples> {
    final Map<String, WindowSum> byAttribute = new HashMap<>();
    long calls;
    long failures;
    Tally tally = Tally.NONE;

    void add(String attribute, Batch more) {
      byAttribute.computeIfAbsent(attribute, name -> new WindowSum()).add(more);
    }

    @Override
    public boolean isEmpty() {
      return calls == 0 && byAttribute.isEmpty() && tally.equals(Tally.NONE);
    }

    @Override
    public void addAll(Samples other) {
      calls += other.calls;
      failures += other.failures;
      tally = tally.plus(other.tally);
      other.byAttribute.forEach((attribute, sum) -> add(attribute, sum.total()));
    }
  }

  public final String name;
  public final Breaker breaker;
  public final Backlog backlog;

  public final Load load;
  public final Throttler throttler = new Throttler();

  final SlowStart slowStart = new SlowStart();
  private final ProviderPool pool;
  private final Tuning tuning;
  private final WriteBehind<ProviderRecord, Samples> samples;

  @GuardedBy("this")
  private final Holdback holdback = new Holdback();

  /** The values that were stated for it at its latest call. */
  @GuardedBy("this")
  private Qos lastStated = Qos.NONE;

  @GuardedBy("this")
  private ProviderRecord lastRecord = ProviderRecord.NONE;

  /** Names it in the log. */
  @GuardedBy("this")
  private Supplier<String> label = () -> "A provider";

  /** Whether this node has ejected it for calls that did not end. */
  @GuardedBy("this")
  private boolean ejectedAsHung;

  /** This node's part of its latest calls, with the sums behind that. */
  @GuardedBy("this")
  private double ownCalls;

  @GuardedBy("this")
  private double allCalls;

  Provider(ProviderPool pool, String name, Tuning tuning) {
    load = new Load(pool.threads, tuning.coolDown().toMillis());
    this.pool = pool;
    this.name = name;
    this.tuning = tuning;
    breaker = new Breaker(tuning.coolDown().toMillis());
    backlog = new Backlog(breaker.longestCoolDown());
    var document =
        new SharedDocument<>(
            new Store.Address(pool.scope(), name),
            ProviderRecord.class,
            ProviderRecord.NONE,
            record -> !record.updates().isEmpty() || record.drained(),
            this::onNewRecord);
    samples = new WriteBehind<>(document, Samples::new);
  }

  public SharedDocument<ProviderRecord> document() {
    return samples.document;
  }

  public ProviderRecord record() {
    return samples.document.get();
  }

  private synchronized void onNewRecord(ProviderRecord record) {
    // Samples from before an update or a reset must not move the estimate that starts with it.
    if (!record.updates().equals(lastRecord.updates())
        || !record.estimates().keySet().containsAll(lastRecord.estimates().keySet())) {
      holdback.clear();
    }
    if (ownCalls > 0 && record.calls() > lastRecord.calls()) {
      allCalls += record.calls() - lastRecord.calls();
    }
    lastRecord = record;
    boolean wasEjected = ejected();
    breaker.adopt(record.ejection());
    onBreakerChange(wasEjected);
    throttler.adopt(record.throttling());
    pool.update(this);
    pool.changed();
  }

  public boolean ejected() {
    return breaker.state().ejected();
  }

  /** After how many milliseconds a call is overdue, where its task does not say. */
  public long timeout(Qos stated) {
    double slowest = record().estimate(TIME, stated, pool.listed).slowest();
    double least =
        Double.isNaN(slowest)
            ? UNMEASURED_TIMEOUT_MILLIS
            : Math.max(SHORTEST_TIMEOUT_MILLIS, slowest);
    // An unknown time is NaN, which the cast makes 0.
    long usual = Math.max((long) usual(TIME, stated), (long) load.recent());
    // One that has become slower than its time-out would otherwise fail every probe.
    int doublings = ejected() ? Math.min(MOST_TIMEOUT_DOUBLINGS, breaker.state().trips()) : 0;
    return Math.min(
        Integer.MAX_VALUE,
        Math.max((long) Math.min(least, Integer.MAX_VALUE), CALL_TIMES_OF_TIMEOUT * usual)
            << doublings);
  }

  /** Notes that a thread of this node starts a call. */
  public synchronized OpenCall open(Qos stated, long timeout, long now, Supplier<String> named) {
    label = named;
    Estimate times = record().estimate(TIME, stated, pool.listed);
    return load.open(
        now,
        timeout,
        new Load.Expected(usual(TIME, stated), times.level(), times.slowest()),
        ejected());
  }

  /** Looks at the open calls, and ejects it if they hang. */
  void review(long now) {
    if (load.needsReview(now) && load.review(now) == Load.State.HUNG && !ejected()) {
      ejectAsHung(now);
    }
  }

  private synchronized void ejectAsHung(long now) {
    if (!ejected()) {
      breaker.trip(now);
      ejectedAsHung = true;
      pool.update(this);
      LOG.warn("{} is ejected, as its calls are overdue.", label.get());
    }
  }

  /** Whether anything but the policy has a say in its next call. */
  boolean isRestricted(long now) {
    return load.state() != Load.State.ANSWERING || backlog.isSilent(now) || hasLimit(now);
  }

  boolean hasLimit(long now) {
    return slowStart.restricts(now) || throttler.restricts(now);
  }

  /**
   * Notes a call, and ejects or restores the provider at once.
   *
   * @param blamed whether a failure counts against the provider
   */
  public synchronized void observe(
      Observation call, boolean blamed, Qos stated, long now, Supplier<String> named) {

    boolean wasEjected = ejected();
    if (pool.listed && !stated.equals(lastStated)) {
      holdback.clear();
    }
    lastStated = stated;
    label = named;
    Verdict verdict = call.verdict();
    samples.add(
        batch -> {
          batch.calls++;
          batch.failures += call.failed() ? 1 : 0;
          batch.tally = batch.tally.plus(Tally.of(verdict));
        });
    double millis =
        verdict.equals(Verdict.ANSWER)
            ? call.reported().getOrDefault(TIME, call.millis())
            : Double.NaN;

    if (!Double.isNaN(millis + call.millis())) {
      load.compare(call.millis(), millis);
    }
    if (verdict.outcome() == Outcome.THROTTLED) {
      double part = Math.max(0.05, Math.min(1, (ownCalls + 1) / (allCalls + 1)));
      throttler.refused(call.startedAt(), verdict.retryAfterMillis(), part, now);
    } else {
      throttler.accepted(call.startedAt());
    }
    if (verdict.outcome() == Outcome.ANSWERED) {
      answered(call.startedAt(), millis, now);
    } else if (call.failed() && blamed) {
      breaker.failed(call.startedAt(), now, usual(AVAILABILITY, stated));
      holdback.failed(call.startedAt());
      slowStart.failed(call.startedAt(), now);
    }
    call.reported()
        .forEach(
            (attribute, value) -> {
              if (Measure.of(attribute) == Measure.AMOUNT) {
                add(attribute, value);
              }
            });
    logBreakerChange(wasEjected);
  }

  @GuardedBy("this")
  private void answered(long startedAt, double millis, long now) {
    for (int failures = breaker.answered(startedAt, now); failures > 0; failures--) {
      addOrHoldBack(AVAILABILITY, 0, holdback.takeFailure(startedAt), now);
    }
    if (ejectedAsHung && ejected() && load.state() == Load.State.ANSWERING) {
      breaker.restore(now);
    }
    addOrHoldBack(AVAILABILITY, 1, startedAt, now);
    if (load.givesSample(now)) {
      addOrHoldBack(TIME, millis, startedAt, now);
    }
    slowStart.answered();
    backlog.answered();
  }

  /** Takes back one failure, as its request has failed everywhere. */
  public synchronized void pardon(long now) {
    boolean wasEjected = ejected();
    breaker.pardon(now);
    logBreakerChange(wasEjected);
  }

  /** Notes that another attempt follows one of its failures. */
  public void repeated() {
    samples.add(batch -> batch.tally = batch.tally.plus(Tally.REPEAT));
  }

  @GuardedBy("this")
  private void logBreakerChange(boolean wasEjected) {
    if (wasEjected != ejected()) {
      onBreakerChange(wasEjected);
      pool.update(this);
      LOG.warn(
          "{} is {}.", label.get(), wasEjected ? "restored" : "ejected after failures in a row");
    }
  }

  @GuardedBy("this")
  private void onBreakerChange(boolean wasEjected) {
    if (!wasEjected && ejected()) {
      // An outage's first failures fall between answers, and would be all that is known later.
      holdback.drop(AVAILABILITY);
    }
    if (wasEjected && !ejected()) {
      ejectedAsHung = false;
      load.writeOff(tuning.clock().millis());
      if (breaker.state().trips() > 0) {
        slowStart.begin(breaker.state().since());
      }
    }
  }

  private void add(String attribute, double value) {
    samples.add(batch -> batch.add(attribute, Batch.of(Measure.of(attribute).sample(value))));
  }

  /** Failures and quick answers arrive first, so a slow provider's wait for the slower answers. */
  @GuardedBy("this")
  private void addOrHoldBack(String attribute, double value, long startedAt, long now) {
    if (!holdback.holds(attribute, value, startedAt, usual(TIME, lastStated), now)) {
      add(attribute, value);
    }
  }

  private double usual(String attribute, Qos stated) {
    Double settled = record().estimate(attribute, stated, pool.listed).settled();
    return settled != null ? settled : stated.get(attribute);
  }

  /** How long a task may wait for a worker that finishes no call, in milliseconds. */
  public long patience(Qos stated) {
    // An unknown time is NaN, which the cast makes 0.
    long forCalls = (long) (CALL_TIMES_OF_PATIENCE * usual(TIME, stated));
    return Math.max(breaker.longestCoolDown(), forCalls);
  }

  /** Ejects it because its tasks are not fetched, or keeps it ejected. */
  public synchronized void abandon(long now, long until, String label) {
    if (!ejected()) {
      LOG.warn("{} is ejected, as no worker fetches its tasks.", label);
    }
    breaker.abandon(now, until);
    pool.update(this);
  }

  /** Ends an ejection without a probe, as its worker is back. */
  public synchronized void restore(long now) {
    if (ejected()) {
      breaker.restore(now);
      logBreakerChange(true);
    }
  }

  /** Adds this node's calls to the stored record. */
  void flush(Store store, Age age) {
    long now = age.now();
    review(now);
    Qos stated;
    synchronized (this) {
      long shiftedAt = record().estimate(TIME, lastStated, pool.listed).shiftedAt();
      holdback.release(
          now,
          breaker.starts(),
          shiftedAt,
          (attribute, due) -> samples.add(batch -> batch.add(attribute, due)));
      stated = lastStated;
      if (!samples.isEmpty()) {
        ownCalls = 0.9 * ownCalls + samples.read(stored -> 0L, (sum, batch) -> sum + batch.calls);
        allCalls *= 0.9;
      }
    }
    Ejection ejection = breaker.state();
    if (!samples.isEmpty()
        || ejection.since() > record().ejection().since()
        || !throttling(record(), now).equals(record().throttling())
        || record().hasExpiredEstimate(age)) {
      samples.write(store, (record, batch) -> absorb(record, batch, stated, ejection, age));
    }
  }

  private ProviderRecord absorb(
      ProviderRecord record, Samples batch, Qos stated, Ejection ejection, Age age) {
    Map<String, Estimate> estimates = new HashMap<>(record.estimates());
    if (tuning.measure()) {
      batch.byAttribute.forEach(
          (attribute, sum) -> {
            Estimate before = record.estimate(attribute, stated, pool.listed);
            Measure measure = Measure.of(attribute);
            estimates.put(
                attribute, before.absorb(measure, sum.total(), stated.get(attribute), age));
          });
    }
    estimates.values().removeIf(estimate -> estimate.expired(age));
    return new ProviderRecord(
        record.calls() + batch.calls,
        record.failures() + batch.failures,
        record.updates(),
        estimates,
        record.ejection().latest(ejection),
        record.drained(),
        record.notes(),
        throttling(record, age.now()),
        record.tally().plus(batch.tally));
  }

  private Throttling throttling(ProviderRecord record, long now) {
    Throttling own = throttler.state();
    return own.equals(Throttling.NONE)
        ? record.throttling()
        : record.throttling().merge(own).plannedAt(now);
  }

  public long calls() {
    return samples.read(ProviderRecord::calls, (sum, batch) -> sum + batch.calls);
  }

  /** Its calls that did not fail. */
  public long answers() {
    return samples.read(
        stored -> stored.calls() - stored.failures(),
        (sum, batch) -> sum + batch.calls - batch.failures);
  }

  public long failures() {
    return samples.read(ProviderRecord::failures, (sum, batch) -> sum + batch.failures);
  }
}
