package org.qosbind.internal.runtime.budget;

import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Digest;

/**
 * The spending of all versions of one process of a tenant, as this node knows it. Thread-safe. Hold
 * its lock to check and spend in one step; it is never held while the store is used.
 */
public final class SpendingAccounts implements DocumentScope {
  private static final String SPENDING = "spending-";

  /** One attribute in one kind of period. */
  final class Account {
    private final SharedDocument<Spending> cell;
    private Spending.Batch pending = new Spending.Batch();
    private Spending.Batch inFlight = new Spending.Batch();

    /** Stands for the cell during a write, when that may or may not hold the batch in flight. */
    private @Nullable Spending beforeWrite;

    private Account(String name) {
      cell = new SharedDocument<>(new Store.Address(scope, name), Spending.class, Spending.NONE);
    }

    private Spending stored() {
      return beforeWrite != null ? beforeWrite : cell.get();
    }

    double spent(String period) {
      synchronized (SpendingAccounts.this) {
        return stored().in(period)
            + inFlight.amounts.getOrDefault(period, 0.0)
            + pending.amounts.getOrDefault(period, 0.0);
      }
    }

    Spending known(ChronoUnit unit) {
      synchronized (SpendingAccounts.this) {
        return stored().plus(inFlight, unit).plus(pending, unit);
      }
    }

    void add(String period, long at, double amount, double instances, double planned) {
      synchronized (SpendingAccounts.this) {
        pending.add(period, at, amount, instances, planned);
      }
    }

    /** On the background thread only. After a failure, the amounts wait for the next time. */
    void flush(Store store, ChronoUnit unit) {
      Spending.Batch batch;
      synchronized (SpendingAccounts.this) {
        if (pending.amounts.isEmpty()) {
          return;
        }
        batch = pending;
        inFlight = batch;
        pending = new Spending.Batch();
        beforeWrite = cell.get();
      }
      boolean written = false;
      try {
        cell.update(store, stored -> stored.plus(batch, unit));
        written = true;
      } finally {
        synchronized (SpendingAccounts.this) {
          if (!written) {
            pending.add(batch);
          }
          inFlight = new Spending.Batch();
          beforeWrite = null;
        }
      }
    }
  }

  private final String scope;
  private final Map<String, Account> accounts = new ConcurrentHashMap<>();

  SpendingAccounts(String scope) {
    this.scope = scope;
  }

  Account account(String attribute, ChronoUnit period) {
    return accounts.computeIfAbsent(SPENDING + Digest.of(attribute, period.name()), Account::new);
  }

  @Override
  public String scope() {
    return scope;
  }

  @Override
  public @Nullable SharedDocument<?> cell(String name) {
    return name.startsWith(SPENDING) ? accounts.computeIfAbsent(name, Account::new).cell : null;
  }

  @Override
  public Stream<SharedDocument<?>> cells() {
    return accounts.values().stream().map(account -> account.cell);
  }
}
