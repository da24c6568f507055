package org.qosbind.internal.runtime.budget;

import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;
import org.qosbind.internal.runtime.support.Digest;

/**
 * The spending of all versions of one process of a tenant, or of all its processes that name one
 * budget, as this node knows it. Thread-safe.
 */
public final class SpendingAccounts implements DocumentScope {
  private static final String SPENDING = "spending-";

  private static final String MEMBERS = "members-";

  private final String scope;
  private final Map<String, SharedDocument<Members>> members = new ConcurrentHashMap<>();
  private final String tenant;

  private final Map<String, WriteBehind<Spending, Spending.Batch>> accounts =
      new ConcurrentHashMap<>();

  /** The budget's name is empty for the process's own accounts. */
  SpendingAccounts(DefinitionSource source, String budget) {

    tenant = source.tenant();
    scope = scope(source, budget);
  }

  static String scope(DefinitionSource source, String budget) {
    return budget.isEmpty()
        ? "budget-" + Digest.of(source.tenant(), source.key())
        : "named-" + Digest.of(source.tenant(), budget);
  }

  /** What one process has spent of a named budget. */
  WriteBehind<Spending, Spending.Batch> part(String attribute, ChronoUnit period, String key) {
    return account(SPENDING + Digest.of(attribute, period.name(), key));
  }

  SharedDocument<Members> members(String attribute, ChronoUnit period) {
    return members(MEMBERS + Digest.of(attribute, period.name()));
  }

  private SharedDocument<Members> members(String name) {
    return members.computeIfAbsent(
        name,
        key -> new SharedDocument<>(new Store.Address(scope, name), Members.class, Members.NONE));
  }

  /** The definitions whose limits count here, loaded or not. */
  public Stream<String> definitionIds() {
    return members.values().stream()
        .flatMap(document -> document.get().byKey().values().stream())
        .map(Members.Member::definitionId);
  }

  /**
   * Drops the processes that are deleted, or whose newest version has left. For the sync thread.
   *
   * @param loaded the budgets of this node's definitions
   */
  public void retire(Store store, Set<String> deleted, List<Budgets> loaded) {
    for (SharedDocument<Members> document : members.values()) {
      UnaryOperator<Members> change =
          stored -> stored.without((key, member) -> deleted.contains(member.definitionId()));
      for (Budgets each : loaded) {
        DefinitionSource source = each.source;
        Members.Member known = document.get().byKey().get(source.key());
        if (known != null
            && source.tenant().equals(tenant)
            && source.version() > known.version()
            && !each.isMemberOf(document)) {
          document.update(store, stored -> stored.with(source.key(), Members.Member.left(source)));
        }
      }
      if (!change.apply(document.get()).equals(document.get())) {
        document.update(store, change);
      }
    }
  }

  /** The account for one attribute in one kind of period. */
  WriteBehind<Spending, Spending.Batch> account(String attribute, ChronoUnit period) {
    return account(SPENDING + Digest.of(attribute, period.name()));
  }

  private WriteBehind<Spending, Spending.Batch> account(String name) {
    Store.Address address = new Store.Address(scope, name);
    return accounts.computeIfAbsent(
        name,
        key ->
            new WriteBehind<>(
                new SharedDocument<>(address, Spending.class, Spending.NONE), Spending.Batch::new));
  }

  @Override
  public String scope() {
    return scope;
  }

  @Override
  public @Nullable SharedDocument<?> document(String name) {
    return name.startsWith(SPENDING)
        ? account(name).document
        : name.startsWith(MEMBERS) ? members(name) : null;
  }

  @Override
  public Stream<SharedDocument<?>> documents() {
    return Stream.concat(
        accounts.values().stream().map(account -> account.document), members.values().stream());
  }
}
