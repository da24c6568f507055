package org.qosbind.internal.runtime.budget;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.SpendingRange;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;
import org.qosbind.internal.study.SharedBudgets;

/** One definition's place in a named budget. Thread-safe, but only the sync thread saves it. */
final class Membership {
  /** A range is stored again once it has moved by this share. */
  private static final double NOTABLE = 0.01;

  private static final long RENEWAL_MILLIS = Duration.ofDays(1).toMillis();

  private final SpendingAccounts accounts;
  final SharedDocument<Members> members;
  private final DefinitionSource source;
  private final Constraint constraint;
  private final Scope.Total total;
  private final double limit;
  private final double rate;

  private boolean joined;
  private @Nullable SpendingRange saved;

  /** The limit is the least that the definition states for this account. */
  Membership(
      SpendingAccounts accounts,
      DefinitionSource source,
      Constraint constraint,
      double limit,
      double rate) {
    this.accounts = accounts;
    this.source = source;
    this.constraint = constraint;
    this.limit = limit;
    this.rate = rate;
    total = (Scope.Total) constraint.scope();
    members = accounts.members(constraint.attribute().name(), total.period());
  }

  /** The account of one process's part, which has its traffic. */
  WriteBehind<Spending, Spending.Batch> part(String key) {
    return accounts.part(constraint.attribute().name(), total.period(), key);
  }

  /** Those that count now, by key. */
  Map<String, Members.Member> current(long now) {
    Map<String, Members.Member> current = new TreeMap<>(members.get().byKey());
    current.values().removeIf(member -> !member.counts(now));
    current.merge(
        source.key(),
        member(SpendingRange.NONE, now),
        (known, own) -> known.version() > own.version() ? known : own);
    return current;
  }

  private Members.Member member(SpendingRange range, long now) {
    return new Members.Member(
        source.id(), source.version(), limit, rate, range.least(), range.most(), now);
  }

  /** The least of the processes' limits. */
  double limit(long now) {
    return current(now).values().stream().mapToDouble(Members.Member::limit).min().orElse(limit);
  }

  /** The warning that the limits differ, if they do. */
  Optional<String> disagreement(long now) {
    Map<String, Members.Member> current = current(now);
    if (current.values().stream().mapToDouble(Members.Member::limit).distinct().count() < 2) {
      return Optional.empty();
    }
    Map<String, Double> limits = new TreeMap<>();
    current.forEach((key, member) -> limits.put(key, member.limit()));
    return Optional.of(
        "qos.constraint.%s: %s"
            .formatted(constraint.name(), SharedBudgets.disagreement(total.budget(), limits)));
  }

  /**
   * Tells the other processes of this one, where they do not know enough.
   *
   * @param range null while there is no plan
   * @param active whether it has spent since the last time
   */
  void save(Store store, @Nullable SpendingRange range, boolean active, long now) {
    Members.Member known = members.get().byKey().get(source.key());
    boolean own = known != null && known.definitionId().equals(source.id());
    // A process that was deleted and deployed again can have the same version twice.
    boolean joins =
        known == null
            || known.version() < source.version()
            || (known.version() == source.version() && !own && !joined);
    // Held against what this node saved, so that two nodes do not keep undoing each other.
    boolean moved =
        own
            && range != null
            && differ(range, saved != null ? saved : Objects.requireNonNull(known).range());
    boolean renews =
        own && active && now - Objects.requireNonNull(known).activeAt() > RENEWAL_MILLIS;
    if (joins || moved || renews) {
      SpendingRange stated =
          range != null ? range : known != null ? known.range() : SpendingRange.NONE;
      Members.Member next =
          member(stated, known == null || joins || active ? now : known.activeAt());
      members.update(store, stored -> stored.with(source.key(), next));
      saved = range;
    }
    joined = true;
  }

  private static boolean differ(SpendingRange a, SpendingRange b) {
    return Math.abs(a.least() - b.least()) + Math.abs(a.most() - b.most())
        > NOTABLE * Math.abs(a.most());
  }
}
