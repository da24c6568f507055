package org.qosbind.internal.runtime.provider;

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
import org.qosbind.internal.runtime.support.Tuning;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One provider on this node: its stored record, its breaker, and calls not yet stored. */
public final class Provider {
  private static final Logger LOG = LoggerFactory.getLogger(Provider.class);
  private static final String TIME = Attribute.RESPONSE_TIME.name();
  private static final int CALL_TIMES_OF_PATIENCE = 10;

  /** Calls that are not stored yet. */
  private static final class Batch {
    final Map<String, WindowSum> samples = new HashMap<>();
    long calls;
    long failures;
    Qos stated = Qos.NONE;

    void add(String attribute, double value) {
      add(attribute, Measure.of(attribute).sample(value));
    }

    void add(String attribute, Window more) {
      samples.computeIfAbsent(attribute, name -> new WindowSum()).add(more);
    }
  }

  public final String name;
  public final Breaker breaker;
  public final Backlog backlog = new Backlog();
  public final SharedDocument<ProviderRecord> document;
  private final ProviderPool pool;
  private final Tuning tuning;
  private final Holdback holdback = new Holdback();
  private Batch pending = new Batch();

  /** While a batch is on its way to the store, these keep the counts from dipping. */
  private long callsOnceStored;

  private long failuresOnceStored;
  private ProviderRecord lastHeard = ProviderRecord.NONE;

  Provider(ProviderPool roster, String name, Tuning tuning) {
    this.pool = roster;
    this.name = name;
    this.tuning = tuning;
    breaker = new Breaker(tuning.coolDown().toMillis());
    document =
        new SharedDocument<>(
            new Store.Address(roster.scope(), name),
            ProviderRecord.class,
            ProviderRecord.NONE,
            record -> !record.updates().isEmpty() || record.drained(),
            this::heard);
  }

  private synchronized void heard(ProviderRecord record) {
    // Calls from before an update or a reset are no news after it.
    if (!record.updates().equals(lastHeard.updates())
        || !record.estimates().keySet().containsAll(lastHeard.estimates().keySet())) {
      holdback.clear();
    }
    lastHeard = record;
    if (record.calls() >= callsOnceStored || record.equals(ProviderRecord.NONE)) {
      callsOnceStored = 0;
      failuresOnceStored = 0;
    }
    breaker.adopt(record.ejection());
    pool.markDrained(this, record.drained());
    pool.mark(this, ejected());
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
    pending.calls++;
    if (pool.listed && !stated.equals(pending.stated)) {
      holdback.clear();
    }
    pending.stated = stated;
    Map<String, Double> values = call.reported();
    String availability = Attribute.AVAILABILITY.name();
    if (call.failed()) {
      pending.failures++;
      double usual = usual(availability, stated);
      breaker.failed(call.startedAt(), now, Double.isNaN(usual) ? 0 : usual);
    } else {
      for (int failures = breaker.answered(call.startedAt(), now); failures > 0; failures--) {
        addInTurn(availability, 0, now, now);
      }
      pending.add(availability, 1);
      addInTurn(TIME, values.getOrDefault(TIME, call.millis()), call.startedAt(), now);
    }
    values.forEach(
        (attribute, value) -> {
          if (Measure.of(attribute) == Measure.AMOUNT) {
            pending.add(attribute, value);
          }
        });
    if (wasEjected != ejected()) {
      pool.mark(this, ejected());
      LOG.warn(
          "{} is {}.", label.get(), wasEjected ? "restored" : "ejected after failures in a row");
    }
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
    pool.mark(this, true);
  }

  /** For what comes back sooner than the answers that it is to be weighed against. */
  private void addInTurn(String attribute, double value, long startedAt, long now) {
    if (!holdback.holds(attribute, value, startedAt, usual(TIME, pending.stated), now)) {
      pending.add(attribute, value);
    }
  }

  private double usual(String attribute, Qos stated) {
    Double settled = document.get().estimate(attribute, stated, pool.listed).settled();
    return settled != null ? settled : stated.get(attribute);
  }

  /** Adds this node's calls to the stored record. They are kept for the next time if that fails. */
  public void flush(Store store, long now) {
    long halfLife = tuning.halfLife().toMillis();
    Ejection ejection = breaker.state();
    ProviderRecord known = document.get();
    if (!hasNews(now)
        && ejection.since() <= known.ejection().since()
        && !known.hasExpiredEstimate(now, halfLife)) {
      return;
    }
    Batch batch = take();
    try {
      document.update(store, record -> absorb(record, batch, ejection, now));
    } catch (RuntimeException e) {
      giveBack(batch);
      throw e;
    }
  }

  private ProviderRecord absorb(ProviderRecord record, Batch batch, Ejection ejection, long now) {
    long halfLife = tuning.halfLife().toMillis();
    Map<String, Estimate> estimates = new HashMap<>(record.estimates());
    if (tuning.measure()) {
      batch.samples.forEach(
          (attribute, samples) ->
              estimates.put(
                  attribute,
                  record
                      .estimate(attribute, batch.stated, pool.listed)
                      .absorb(
                          Measure.of(attribute),
                          samples.total(),
                          batch.stated.get(attribute),
                          now,
                          halfLife)));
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

  private synchronized boolean hasNews(long now) {
    holdback.release(now, pending::add);
    return pending.calls > 0 || !pending.samples.isEmpty();
  }

  private synchronized Batch take() {
    Batch batch = pending;
    callsOnceStored = document.get().calls() + batch.calls;
    failuresOnceStored = document.get().failures() + batch.failures;
    pending = new Batch();
    pending.stated = batch.stated;
    return batch;
  }

  private synchronized void giveBack(Batch batch) {
    callsOnceStored = 0;
    failuresOnceStored = 0;
    pending.calls += batch.calls;
    pending.failures += batch.failures;
    batch.samples.forEach((attribute, samples) -> pending.add(attribute, samples.total()));
  }

  public synchronized long calls() {
    return Math.max(document.get().calls(), callsOnceStored) + pending.calls;
  }

  public synchronized long failures() {
    return Math.max(document.get().failures(), failuresOnceStored) + pending.failures;
  }
}
