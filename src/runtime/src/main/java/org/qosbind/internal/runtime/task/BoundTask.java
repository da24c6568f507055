package org.qosbind.internal.runtime.task;

import java.time.Clock;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Histogram;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.model.annotation.RateLimit;
import org.qosbind.internal.model.annotation.TaskAnnotations;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.definition.ParsedDefinition;
import org.qosbind.internal.runtime.definition.TaskOrigin;
import org.qosbind.internal.runtime.provider.OpenCall;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.provider.ProviderPool;
import org.qosbind.internal.runtime.provider.ProviderRecord;
import org.qosbind.internal.runtime.support.Messages;

/** One bound task of a loaded definition: links its candidates to their providers. Thread-safe. */
public final class BoundTask {
  /** A candidate as the model declares it, with the name of its provider in the pool. */
  public record Slot(Candidate candidate, Choice choice, String provider) {}

  public final String id;
  public final ProviderPool pool;
  public final TaskLimits limits;

  private final String label;
  private final int version;

  /** Its {@code qos.timeout} in milliseconds; 0 without one. */
  private final long statedTimeout;

  private final Clock clock;
  private final Map<String, Slot> slots;
  private final Map<String, String> candidateByProvider;

  /** For a preview: records that stand in for the stored ones, by provider. */
  private final Map<String, ProviderRecord> supposed;

  public BoundTask(
      ParsedDefinition parsed,
      Task task,
      Map<String, RateLimit> capacities,
      ProviderPool pool,
      Clock clock) {
    id = task.id();
    TaskOrigin origin = parsed.origin(id);
    TaskAnnotations notes = origin.notes();
    statedTimeout = notes == null ? 0 : notes.timeoutMillis();
    label = Messages.oneLine(parsed.source().place() + ", task '" + id + "', candidate ");
    // An update of a catalog candidate ends when the catalog changes, in all versions alike.
    version = pool.listed ? Integer.MAX_VALUE : origin.definition().version();
    this.pool = pool;
    this.clock = clock;
    slots = new LinkedHashMap<>();
    candidateByProvider = new HashMap<>();
    supposed = Map.of();
    for (Candidate candidate : task.candidates()) {
      Choice choice = new Choice(candidate.id(), candidate.endpoint());
      Slot slot = new Slot(candidate, choice, pool.nameOf(candidate));
      slots.put(candidate.id(), slot);
      candidateByProvider.put(slot.provider(), candidate.id());
    }
    limits = new TaskLimits(slots, capacities, pool, clock, label);
  }

  private BoundTask(BoundTask real, Map<String, ProviderRecord> supposed) {
    this.supposed = supposed;
    id = real.id;
    statedTimeout = real.statedTimeout;
    pool = real.pool;
    limits = real.limits;
    label = real.label;
    version = real.version;
    clock = real.clock;
    slots = real.slots;
    candidateByProvider = real.candidateByProvider;
  }

  public BoundTask supposing(String provider, ProviderRecord record) {
    return new BoundTask(this, Map.of(provider, record));
  }

  public Map<String, Slot> slots() {
    return slots;
  }

  public Slot slot(String candidate) {
    return Objects.requireNonNull(slots.get(candidate), candidate);
  }

  public Provider provider(String candidate) {
    return pool.provider(slot(candidate).provider());
  }

  /** Null for a provider that only other tasks or versions have. */
  public @Nullable String candidateOf(Provider provider) {
    return candidateByProvider.get(provider.name);
  }

  public boolean isEjected(Slot slot) {
    Provider provider = pool.find(slot.provider());
    return provider != null && provider.ejected();
  }

  public long now() {
    return clock.millis();
  }

  /** Whether a new instance is to take a binding in which this candidate can be probed. */
  public boolean claimHost(String candidate) {
    return provider(candidate).breaker.claimHost(now());
  }

  /** Notes a pick, for a request that these candidates have failed, oldest first. */
  public void noteRequest(List<String> failed) {
    if (failed.isEmpty()) {
      pool.retries.requested();
    } else if (slots.containsKey(failed.get(failed.size() - 1))) {
      provider(failed.get(failed.size() - 1)).repeated();
    }
  }

  /** After how many milliseconds a call is overdue. */
  public long timeout(String candidate) {
    return statedTimeout > 0 ? statedTimeout : provider(candidate).timeout(stated(slot(candidate)));
  }

  public OpenCall open(String candidate, long timeout) {
    return provider(candidate)
        .open(stated(slot(candidate)), timeout, now(), () -> label(candidate));
  }

  /** See {@link Provider#observe}. */
  public void observe(String candidate, Observation call, boolean blamed) {
    Slot slot = slots.get(candidate);
    if (slot != null) {
      provider(candidate).observe(call, blamed, stated(slot), now(), () -> label(candidate));
    }
  }

  /** Names a candidate in the log. */
  public String label(String candidate) {
    return label + Text.quote(candidate);
  }

  public ProviderRecord record(Slot slot) {
    Provider provider = pool.find(slot.provider());
    return supposed.getOrDefault(
        slot.provider(), provider == null ? ProviderRecord.NONE : provider.record());
  }

  /** The declared values with the API's updates. */
  public Qos stated(Slot slot) {
    return record(slot).stated(slot.candidate().qos(), version);
  }

  /** How the measured times lie around this mean. */
  public Spread spread(Slot slot, double meanMillis) {
    Histogram times =
        record(slot).estimate(Attribute.RESPONSE_TIME.name(), stated(slot), pool.listed).spread();
    return times == null ? Spread.NONE : times.spread(meanMillis);
  }

  public Map<String, Double> measured(Slot slot) {
    return record(slot).measured(stated(slot), pool.listed);
  }
}
