package org.qosbind.internal.runtime.store.jdbc;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.runtime.store.Store.Address;

/**
 * A copy of each stored document's revision, so that a poll reads only what was written lately. Not
 * thread-safe.
 *
 * <p>"Lately" is by the database's clock, and reaches back before the last poll, since a row is
 * stamped before it is committed. A commit slower than that is caught by a periodic full reading,
 * so no clock decides whether a change arrives.
 */
public final class Revisions {
  public static final int POLLS_PER_FULL_READING = 120;
  private static final long OVERLAP_MILLIS = 3_000;

  private final Map<Address, Long> stored = new HashMap<>();
  private long lastPoll;
  private long polls;

  /** The keys in these scopes whose revision seems to differ from the known one. */
  List<Address> differing(Sql sql, Set<String> scopes, Map<Address, Long> known)
      throws SQLException {
    long now = sql.now();
    boolean full = polls % POLLS_PER_FULL_READING == 0 || now < lastPoll;
    String all = "select SCOPE_, NAME_, REV_ from QOSBIND_DOCUMENT";
    Sql.Row<Map.Entry<Address, Long>> reader =
        row -> Map.entry(new Address(row.getString(1), row.getString(2)), row.getLong(3));
    // A literal, or PostgreSQL settles on a generic plan that expects a third of all rows.
    var rows =
        sql.query(full ? all : all + " where WRITTEN_ > " + (lastPoll - OVERLAP_MILLIS), reader);
    if (full) {
      stored.clear();
    }
    rows.forEach(row -> stored.put(row.getKey(), row.getValue()));
    lastPoll = now;
    polls++;
    return stored.entrySet().stream()
        .filter(entry -> !entry.getValue().equals(known.get(entry.getKey())))
        .filter(entry -> scopes.contains(entry.getKey().scope()))
        .map(Map.Entry::getKey)
        .toList();
  }

  void found(Address key, long revision) {
    stored.put(key, revision);
  }

  void gone(Address key) {
    stored.remove(key);
  }
}
