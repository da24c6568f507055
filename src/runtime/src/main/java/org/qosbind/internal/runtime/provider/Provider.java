package org.qosbind.internal.runtime.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.qosbind.internal.estimate.Age;
import org.qosbind.internal.estimate.Breaker;
import org.qosbind.internal.estimate.Ejection;
import org.qosbind.internal.estimate.Estimate;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Outcome;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;
import org.qosbind.internal.runtime.support.Tuning;

/**
 * One provider on this node. It hands each call to the parts that judge it, and keeps them in step
 * with the stored record. Thread-safe.
 */
public final class Provider {
  private static final String TIME = Attribute.RESPONSE_TIME.name();
  private static final String AVAILABILITY = Attribute.AVAILABILITY.name();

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
  private final Sampler sampler;

  @GuardedBy("this")
  private final Ejector ejector;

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
    sampler = new Sampler(samples, pool.listed);
    ejector = new Ejector(this, pool, sampler, tuning.clock());
  }

  public SharedDocument<ProviderRecord> document() {
    return samples.document;
  }

  public ProviderRecord record() {
    return samples.document.get();
  }

  private synchronized void onNewRecord(ProviderRecord record) {
    sampler.onNewRecord(record);
    ejector.adopt(record.ejection());
    throttler.adopt(record.throttling());
    pool.update(this);
    pool.changed();
  }

  public boolean ejected() {
    return breaker.state().ejected();
  }

  /** After how many milliseconds a call is overdue, where its task does not say. */
  public long timeout(Qos stated) {
    return Timeouts.ofCall(expected(stated), load.recent(), breaker.state());
  }

  /** How long a task may wait for a worker that finishes no call, in milliseconds. */
  public long patience(Qos stated) {
    return Timeouts.ofWorker(record().usual(TIME, stated, pool.listed), breaker.longestCoolDown());
  }

  private Load.Expected expected(Qos stated) {
    ProviderRecord record = record();
    Estimate times = record.estimate(TIME, stated, pool.listed);
    return new Load.Expected(
        record.usual(TIME, stated, pool.listed),
        times.level(),
        times.slowest(),
        times.doubtBelow());
  }

  /** Notes that a thread of this node starts a call. */
  public synchronized OpenCall open(Qos stated, long timeout, long now, Supplier<String> named) {
    ejector.label(named);
    return load.open(now, timeout, expected(stated), ejected());
  }

  /** Looks at the open calls, and ejects it if they hang. */
  void review(long now) {
    if (load.needsReview(now) && load.review(now) == Load.State.HUNG && !ejected()) {
      synchronized (this) {
        ejector.hung(now);
      }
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
    ejector.label(named);
    sampler.count(call, stated);
    Verdict verdict = call.verdict();
    long start = call.startedAt();
    double millis =
        verdict.equals(Verdict.ANSWER)
            ? call.reported().getOrDefault(TIME, call.millis())
            : Double.NaN;
    if (!Double.isNaN(millis + call.millis())) {
      load.compare(call.millis(), millis);
    }
    if (verdict.outcome() == Outcome.THROTTLED) {
      throttler.refused(start, verdict.retryAfterMillis(), sampler.ownPart(), now);
    } else {
      throttler.accepted(start);
    }
    if (verdict.outcome() == Outcome.ANSWERED) {
      // First, since the answer that restores it is no step of the ramp that then begins.
      slowStart.answered();
      backlog.answered();
      sampler.answered(start, ejector.answered(start, now), now);
      if (load.givesSample(now)) {
        sampler.timed(start, millis, now);
      }
    } else if (call.failed() && blamed) {
      ejector.failed(start, now, record().usual(AVAILABILITY, stated, pool.listed));
      sampler.failed(start);
      slowStart.failed(start, now);
    }
  }

  /** Takes back one failure, as its request has failed everywhere. */
  public synchronized void pardon(long now) {
    ejector.pardon(now);
  }

  /** Notes that another attempt follows one of its failures. */
  public void repeated() {
    samples.add(batch -> batch.tally = batch.tally.plus(Tally.REPEAT));
  }

  /** Ejects it because its tasks are not fetched, or keeps it ejected. */
  public synchronized void abandon(long now, long until, String label) {
    ejector.abandon(now, until, label);
  }

  /** Ends an ejection without a probe, as its worker is back. */
  public synchronized void restore(long now) {
    ejector.restore(now);
  }

  /** Adds this node's calls to the stored record. */
  void flush(Store store, Age age) {
    long now = age.now();
    review(now);
    Qos stated;
    synchronized (this) {
      sampler.release(now, breaker.starts());
      stated = sampler.stated();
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
    Map<String, Estimate> estimates =
        tuning.measure()
            ? batch.absorbedBy(record, stated, pool.listed, age)
            : new HashMap<>(record.estimates());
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
