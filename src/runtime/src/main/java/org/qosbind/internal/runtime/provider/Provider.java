package org.qosbind.internal.runtime.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.qosbind.internal.estimate.Breaker;
import org.qosbind.internal.estimate.Ejection;
import org.qosbind.internal.estimate.Estimate;
import org.qosbind.internal.estimate.Holdback;
import org.qosbind.internal.estimate.Measure;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Window;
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
  private static final int CALL_TIMES_OF_PATIENCE = 10;

  private static final class Samples implements WriteBehind.Batch<Samples> {
    final Map<String, WindowSum> byAttribute = new HashMap<>();
    long calls;
    long failures;

    void add(String attribute, Window more) {
      byAttribute.computeIfAbsent(attribute, name -> new WindowSum()).add(more);
    }

    @Override
    public boolean isEmpty() {
      return calls == 0 && byAttribute.isEmpty();
    }

    @Override
    public void addAll(Samples other) {
      calls += other.calls;
      failures += other.failures;
      other.byAttribute.forEach((attribute, sum) -> add(attribute, sum.total()));
    }
  }

  public final String name;
  public final Breaker breaker;
  public final Backlog backlog = new Backlog();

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

  Provider(ProviderPool pool, String name, Tuning tuning) {
    this.pool = pool;
    this.name = name;
    this.tuning = tuning;
    breaker = new Breaker(tuning.coolDown().toMillis());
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
    lastRecord = record;
    breaker.adopt(record.ejection());
    pool.update(this);
    pool.changed();
  }

  public boolean ejected() {
    return breaker.state().ejected();
  }

  /**
   * Notes a call, and ejects or restores the provider at once.
   *
   * @param label names the provider in the log
   */
  public synchronized void observe(Observation call, Qos stated, long now, Supplier<String> label) {
    boolean wasEjected = ejected();
    if (pool.listed && !stated.equals(lastStated)) {
      holdback.clear();
    }
    lastStated = stated;
    samples.add(
        batch -> {
          batch.calls++;
          batch.failures += call.failed() ? 1 : 0;
        });
    Map<String, Double> values = call.reported();
    String availability = Attribute.AVAILABILITY.name();
    if (call.failed()) {
      double usual = usual(availability, stated);
      breaker.failed(call.startedAt(), now, Double.isNaN(usual) ? 0 : usual);
    } else {
      for (int failures = breaker.answered(call.startedAt(), now); failures > 0; failures--) {
        addOrHoldBack(availability, 0, now, now);
      }
      add(availability, 1);
      addOrHoldBack(TIME, values.getOrDefault(TIME, call.millis()), call.startedAt(), now);
    }
    values.forEach(
        (attribute, value) -> {
          if (Measure.of(attribute) == Measure.AMOUNT) {
            add(attribute, value);
          }
        });
    if (wasEjected != ejected()) {
      pool.update(this);
      LOG.warn(
          "{} is {}.", label.get(), wasEjected ? "restored" : "ejected after failures in a row");
    }
  }

  private void add(String attribute, double value) {
    samples.add(batch -> batch.add(attribute, Measure.of(attribute).sample(value)));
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

  /** Adds this node's calls to the stored record. */
  void flush(Store store, long now) {
    Qos stated;
    synchronized (this) {
      holdback.release(now, (attribute, due) -> samples.add(batch -> batch.add(attribute, due)));
      stated = lastStated;
    }
    Ejection ejection = breaker.state();
    if (!samples.isEmpty()
        || ejection.since() > record().ejection().since()
        || record().hasExpiredEstimate(now, tuning.halfLife().toMillis())) {
      samples.write(store, (record, batch) -> absorb(record, batch, stated, ejection, now));
    }
  }

  private ProviderRecord absorb(
      ProviderRecord record, Samples batch, Qos stated, Ejection ejection, long now) {
    long halfLife = tuning.halfLife().toMillis();
    Map<String, Estimate> estimates = new HashMap<>(record.estimates());
    if (tuning.measure()) {
      batch.byAttribute.forEach(
          (attribute, sum) -> {
            Estimate before = record.estimate(attribute, stated, pool.listed);
            Measure measure = Measure.of(attribute);
            estimates.put(
                attribute,
                before.absorb(measure, sum.total(), stated.get(attribute), now, halfLife));
          });
    }
    estimates.values().removeIf(estimate -> estimate.expired(now, halfLife));
    return new ProviderRecord(
        record.calls() + batch.calls,
        record.failures() + batch.failures,
        record.updates(),
        estimates,
        record.ejection().latest(ejection),
        record.drained(),
        record.notes());
  }

  public long calls() {
    return samples.read(ProviderRecord::calls, (sum, batch) -> sum + batch.calls);
  }

  public long failures() {
    return samples.read(ProviderRecord::failures, (sum, batch) -> sum + batch.failures);
  }
}
