package org.qosbind.internal.runtime.task;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.problem.Candidate;

/**
 * Holds one task's calls to its share limits. The policy alone does that for first attempts, but
 * providers also count retries, probes and spills. Not thread-safe.
 */
public final class ShareAccounts {
  /** A selector strays from its shares by less than one call, which is no reason to step in. */
  private static final double SLACK = 2;

  /** The most calls that a commitment is made up by, so that an outage leads to no burst. */
  private static final double MOST_OWED = 4;

  /** The most calls that a lead or a lag is remembered for. */
  private static final double MEMORY = 10;

  private static final class Account {
    final Candidate candidate;
    double owed;
    double headroom;

    Account(Candidate candidate) {
      this.candidate = candidate;
    }
  }

  private final Map<String, Account> accounts = new LinkedHashMap<>();

  ShareAccounts(List<Candidate> candidates) {
    candidates.stream()
        .filter(c -> c.minShare() > 0 || (c.maxShare() > 0 && c.maxShare() < 1))
        .forEach(c -> accounts.put(c.id(), new Account(c)));
  }

  void inherit(ShareAccounts earlier) {
    accounts.forEach(
        (id, account) -> {
          Account known = earlier.accounts.get(id);
          if (known != null) {
            account.owed = known.owed;
            account.headroom = known.headroom;
          }
        });
  }

  boolean isEmpty() {
    return accounts.isEmpty();
  }

  boolean belowCap(String candidate) {
    Account account = accounts.get(candidate);
    return account == null || account.headroom > 1 - SLACK;
  }

  /** Bindings are dealt out long before their calls are made, so a small lead is only chance. */
  boolean farAboveCap(String candidate) {
    Account account = accounts.get(candidate);
    return account != null && account.headroom < 1 - MEMORY;
  }

  /** The usable candidate that is furthest behind its commitment, if any is behind. */
  @Nullable String owed(Predicate<String> usable) {
    String neediest = null;
    double most = SLACK;
    for (Account account : accounts.values()) {
      if (account.owed > most && usable.test(account.candidate.id())) {
        neediest = account.candidate.id();
        most = account.owed;
      }
    }
    return neediest;
  }

  void count(String called) {
    for (Account account : accounts.values()) {
      Candidate candidate = account.candidate;
      int taken = candidate.id().equals(called) ? 1 : 0;
      account.owed = within(account.owed + candidate.minShare() - taken, MOST_OWED);
      account.headroom = within(account.headroom + candidate.maxShare() - taken, MEMORY);
    }
  }

  private static double within(double calls, double most) {
    return Math.max(-MEMORY, Math.min(most, calls));
  }
}
