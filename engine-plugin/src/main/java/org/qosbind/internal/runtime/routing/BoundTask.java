package org.qosbind.internal.runtime.routing;

import java.time.Clock;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Histogram;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.model.annotation.RateLimit;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.policy.Selector;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.provider.ProviderPool;
import org.qosbind.internal.runtime.provider.ProviderRecord;
import org.qosbind.internal.runtime.support.Messages;

/** One bound task of a loaded definition: chooses the candidate of each call. Thread-safe. */
public final class BoundTask implements Chooser {

  /** A candidate as the model declares it, with the name of its provider in the roster. */
  public record Slot(Candidate candidate, Choice choice, String provider) {}

  public final String id;
  public final ProviderPool pool;
  public final TaskLimits limits;
  private final String label;
  private final int version;
  private final Clock clock;
  private final Selector<String> selector;
  private final Map<String, Slot> slots;
  private final Map<String, Slot> byProvider;
  private final @Nullable Narrowing narrowing;

  /** For a preview: records that stand in for the stored ones, by provider. */
  private final Map<String, ProviderRecord> supposed;

  private volatile List<String> ranking;

  public BoundTask(
      DefinitionSource source,
      Task task,
      Map<String, RateLimit> capacities,
      ProviderPool roster,
      Selector<String> selector,
      Clock clock) {
    id = task.id();
    label = Messages.oneLine(source.place() + ", task '" + id + "', candidate ");
    // No update outlives a change of the catalog, whatever the version.
    version = roster.listed ? Integer.MAX_VALUE : source.version();
    this.pool = roster;
    this.selector = selector;
    this.clock = clock;
    slots = new LinkedHashMap<>();
    byProvider = new HashMap<>();
    narrowing = null;
    supposed = Map.of();
    for (Candidate candidate : task.candidates()) {
      Choice choice = new Choice(candidate.id(), candidate.endpoint());
      Slot slot = new Slot(candidate, choice, roster.nameOf(candidate));
      slots.put(candidate.id(), slot);
      byProvider.put(slot.provider(), slot);
    }
    ranking = List.copyOf(slots.keySet());
    limits = new TaskLimits(slots, capacities, roster.capacity, clock, label);
  }

  private BoundTask(
      BoundTask whole,
      @Nullable Narrowing narrowing,
      Selector<String> selector,
      Map<String, ProviderRecord> supposed) {
    this.supposed = supposed;
    id = whole.id;
    pool = whole.pool;
    limits = whole.limits;
    label = whole.label;
    version = whole.version;
    clock = whole.clock;
    slots = whole.slots;
    byProvider = whole.byProvider;
    ranking = whole.ranking;
    this.narrowing = narrowing;
    this.selector = selector;
  }

  /**
   * This task as one call sees it. Every way to choose passes {@link #isOpen}, so eligibility and a
   * group's pin go before the binding, ejection, limits and the policy, in that order.
   */
  BoundTask narrowed(Narrowing to, Selector<String> follows) {
    return new BoundTask(this, to, follows, supposed);
  }

  public BoundTask supposing(String provider, ProviderRecord record) {
    return new BoundTask(this, narrowing, selector, Map.of(provider, record));
  }

  /** The tasks that will follow this call's choice. */
  List<String> peers() {
    return narrowing == null ? List.of() : narrowing.peers();
  }

  List<String> ranking() {
    return ranking;
  }

  public Map<String, Slot> slots() {
    return slots;
  }

  public Selector<String> selector() {
    return selector;
  }

  public void rank(List<String> bestFirst) {
    ranking = bestFirst;
  }

  @Override
  public @Nullable Choice choose() {
    if (narrowing == null && limits.isEmpty() && pool.allInUse()) {
      return started(choice(selector.pick()));
    }
    Choice probe = probe(candidate -> true);
    return started(probe != null ? probe : retry(List.of()));
  }

  /** Notes that a first attempt goes out. */
  @Nullable Choice started(@Nullable Choice choice) {
    if (choice != null) {
      pool.provider(slot(choice.candidateId()).provider()).breaker.started();
    }
    return choice;
  }

  /** An ejected candidate whose probe is due, and that the call can afford. */
  public @Nullable Choice probe(Predicate<String> harmless) {
    for (Provider provider : pool.ejected()) {
      Slot slot = byProvider.get(provider.name);
      if (slot != null
          && isInUse(slot)
          && limits.admits(slot.candidate().id())
          && provider.breaker.claimProbe(
              clock.millis(), () -> harmless.test(slot.candidate().id()))) {
        return limits.counted(slot::choice);
      }
    }
    return null;
  }

  /** Whether a new instance is to take a binding in which this candidate can be probed. */
  public boolean claimHost(String candidate, long now) {
    return pool.provider(slot(candidate).provider()).breaker.claimHost(now);
  }

  private Choice choice(String candidate) {
    return slot(candidate).choice();
  }

  /** Sends a call to this candidate, whatever its limits. */
  @Nullable Choice send(String candidate) {
    return limits.counted(() -> choice(candidate));
  }

  /** Sends a call to this candidate if it has room, and is not far above its cap. */
  @Nullable Choice offer(String candidate) {
    return limits.counted(() -> limits.admitsBound(candidate) ? choice(candidate) : null);
  }

  @Override
  public @Nullable Choice retry(List<String> failed) {
    return limits.counted(
        () -> {
          String next = pick(candidate -> !failed.contains(candidate));
          next = next != null ? next : failedLongestAgo(failed);
          next = next != null ? next : mostPromising(candidate -> !failed.contains(candidate));
          next = next != null ? next : mostPromising(candidate -> true);
          // A drain must fail no instance, as it would where only a drained candidate is eligible.
          next =
              next != null
                  ? next
                  : ranking.stream().filter(c -> isOpen(slot(c))).findFirst().orElse(null);
          return next == null ? null : choice(next);
        });
  }

  @Override
  public @Nullable Choice failover(List<String> failed) {
    return limits.counted(
        () -> {
          String next = pick(candidate -> !failed.contains(candidate));
          next = next != null ? next : mostPromising(candidate -> !failed.contains(candidate));
          return next == null ? null : choice(next);
        });
  }

  /** The working candidates that have not failed, the best by the weights first. */
  public List<String> working(List<String> failed) {
    return ranking.stream().filter(c -> works(c) && !failed.contains(c)).toList();
  }

  /** By the policy if it gives one of them a share, else the best by the weights. */
  private @Nullable String pick(Predicate<String> allowed) {
    return limits.choose(
        allowed.and(this::works),
        usable -> {
          String picked = selector.pick(usable);
          return picked != null ? picked : ranking.stream().filter(usable).findFirst().orElse(null);
        });
  }

  private @Nullable String failedLongestAgo(List<String> failed) {
    Comparator<String> order = Comparator.comparingInt(failed::lastIndexOf);
    return limits.choose(
        this::works, usable -> failed.stream().filter(usable).min(order).orElse(null));
  }

  /** The one with the fewest failures since its last answer, so that all get their turn. */
  private @Nullable String mostPromising(Predicate<String> allowed) {
    Comparator<String> order =
        Comparator.comparingInt(c -> pool.provider(slot(c).provider()).breaker.run());
    return limits.choose(
        allowed.and(candidate -> isInUse(slot(candidate))),
        usable -> ranking.stream().filter(usable).min(order).orElse(null));
  }

  /** Whether it is a candidate, open, and neither drained nor ejected. */
  public boolean works(String candidate) {
    Slot slot = slots.get(candidate);
    if (slot == null) {
      return false;
    }
    Provider provider = pool.find(slot.provider());
    return isInUse(slot) && (provider == null || !provider.ejected());
  }

  private boolean isInUse(Slot slot) {
    return isOpen(slot) && !record(slot).drained();
  }

  private boolean isOpen(Slot slot) {
    boolean open = slot.candidate().maxShare() > 0;
    return narrowing == null
        ? open
        : narrowing.allowed().contains(slot.candidate().id()) && (open || narrowing.pinned());
  }

  private Slot slot(String candidate) {
    return Objects.requireNonNull(slots.get(candidate), candidate);
  }

  public void observe(String candidate, Observation observation) {
    Slot slot = slots.get(candidate);
    if (slot != null) {
      pool.provider(slot.provider())
          .observe(observation, stated(slot), clock.millis(), () -> label(candidate));
    }
  }

  /** Names a candidate in the log. */
  String label(String candidate) {
    return label + Text.quote(candidate);
  }

  public ProviderRecord record(Slot slot) {
    ProviderRecord standIn = supposed.get(slot.provider());
    if (standIn != null) {
      return standIn;
    }
    Provider provider = pool.find(slot.provider());
    return provider == null ? ProviderRecord.NONE : provider.document.get();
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
