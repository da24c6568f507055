package org.qosbind.internal.runtime.budget;

import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;
import org.qosbind.internal.runtime.support.Digest;

/**
 * The spending of all versions of one process of a tenant, as this node knows it. Thread-safe. Hold
 * its lock to check and spend in one step.
 */
public final class SpendingAccounts implements DocumentScope {
  private static final String SPENDING = "spending-";

  private final String scope;
  private final Map<String, WriteBehind<Spending, Spending.Batch>> accounts =
      new ConcurrentHashMap<>();

  public SpendingAccounts(DefinitionSource source) {
    scope = "budget-" + Digest.of(source.tenant(), source.key());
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
    return name.startsWith(SPENDING) ? account(name).document : null;
  }

  @Override
  public Stream<SharedDocument<?>> documents() {
    return accounts.values().stream().map(account -> account.document);
  }
}
