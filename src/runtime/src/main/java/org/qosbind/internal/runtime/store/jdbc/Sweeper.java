package org.qosbind.internal.runtime.store.jdbc;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.qosbind.internal.runtime.store.Store;

/** Removes what deleted definitions leave behind. */
final class Sweeper {
  private static final long EXPIRY_MILLIS = Duration.ofDays(90).toMillis();

  private final Deletions deletions;

  Sweeper(Deletions deletions) {
    this.deletions = deletions;
  }

  static List<String> deployed(Sql sql, Collection<String> ids) throws SQLException {
    return sql.queryIn("select ID_ from {definitions} where ID_ in", row -> row.getString(1), ids);
  }

  Set<String> sweep(Sql sql, Set<String> loaded) throws SQLException {
    Set<String> witnessed = deletions.witnessed();
    long now = sql.now();
    removeLinks(sql, witnessed, now);
    removeUnlinkedDocuments(sql);
    sql.update(
        "delete from QOSBIND_DOCUMENT where WRITTEN_ < ? and LASTING_ = ?",
        now - EXPIRY_MILLIS,
        false);
    return deletions.among(loaded, Set.copyOf(deployed(sql, loaded)), witnessed, now);
  }

  private static void removeLinks(Sql sql, Set<String> witnessed, long now) throws SQLException {
    record Link(String scope, String definitionId, long time) {}
    // Selected apart from the deletion, which on MySQL would lock rows of the engine's table.
    List<Link> dangling =
        sql.query(
            "select L.SCOPE_, L.DEFINITION_ID_, L.LINKED_ from QOSBIND_LINK L"
                + " left join {definitions} D on D.ID_ = L.DEFINITION_ID_ where D.ID_ is null",
            row -> new Link(row.getString(1), row.getString(2), row.getLong(3)));
    for (Link link : dangling) {
      if (witnessed.contains(link.definitionId()) || now - link.time() > Deletions.GRACE_MILLIS) {
        sql.update(
            "delete from QOSBIND_LINK where SCOPE_ = ? and DEFINITION_ID_ = ?",
            link.scope(),
            link.definitionId());
      }
    }
  }

  /**
   * Another node may link a scope meanwhile. The deletion looks for links again, and spares any
   * later revision, so that nothing written after the link is lost.
   */
  private static void removeUnlinkedDocuments(Sql sql) throws SQLException {
    record Orphan(String scope, String name, long revision) {}
    List<Orphan> orphans =
        sql.query(
            "select D.SCOPE_, D.NAME_, D.REV_ from QOSBIND_DOCUMENT D where D.SCOPE_ <> ?"
                + " and not exists (select 1 from QOSBIND_LINK L where L.SCOPE_ = D.SCOPE_)",
            row -> new Orphan(row.getString(1), row.getString(2), row.getLong(3)),
            Store.GLOBAL);
    for (Orphan orphan : orphans) {
      sql.update(
          "delete from QOSBIND_DOCUMENT where SCOPE_ = ? and NAME_ = ? and REV_ = ?"
              + " and not exists (select 1 from QOSBIND_LINK L where L.SCOPE_ = ?)",
          orphan.scope(),
          orphan.name(),
          orphan.revision(),
          orphan.scope());
    }
  }
}
