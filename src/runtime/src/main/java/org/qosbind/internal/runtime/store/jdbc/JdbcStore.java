package org.qosbind.internal.runtime.store.jdbc;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.qosbind.internal.runtime.store.Store;
import org.w3c.dom.Document;

/**
 * The documents in the engine's database. Thread-safe. All but {@link #load} is for a thread that
 * is outside any transaction.
 */
public final class JdbcStore implements Store {
  private static final String SELECT =
      "select SCOPE_, NAME_, REV_, BODY_, LASTING_ from QOSBIND_DOCUMENT where ";
  private static final int WRITE_ATTEMPTS = 5;

  private final Database database;

  @GuardedBy("this")
  private final Revisions revisions = new Revisions();

  private final Deletions deletions;

  private JdbcStore(Database database, Deletions deletions) {
    this.deletions = deletions;
    this.database = database;
  }

  /** Prepares the tables, or throws a {@link StoreException} that says what to do. */
  public static JdbcStore open(Connections connections, Deletions deletions) {
    String type = connections.databaseType();
    String unsupported =
        "It has no tables for the database type '%s'. Use H2, PostgreSQL, MariaDB or MySQL.";
    Dialect dialect =
        Dialect.of(type).orElseThrow(() -> new StoreException(unsupported.formatted(type)));
    Database database = new Database(connections, dialect);
    new Schema(database).open();
    return new JdbcStore(database, deletions);
  }

  /** Drops the tables if the engine drops its own. */
  public void close() {
    new Schema(database).close();
  }

  @Override
  public List<Document> load(Set<String> scopes) {
    return database.read(sql -> sql.queryIn(SELECT + "SCOPE_ in", JdbcStore::document, scopes));
  }

  @Override
  public synchronized List<Document> changes(Set<String> scopes, Map<Address, Long> known) {
    if (scopes.isEmpty()) {
      return List.of();
    }
    Revisions revisions = this.revisions;
    return database.autoCommitted(
        sql -> {
          List<Document> changed = new ArrayList<>();
          for (Address key : revisions.differing(sql, scopes, known)) {
            Optional<Document> stored = find(sql, key);
            stored.ifPresentOrElse(
                document -> revisions.found(key, document.revision()), () -> revisions.gone(key));
            stored
                .filter(document -> document.revision() != known.getOrDefault(key, 0L))
                .ifPresent(changed::add);
          }
          return changed;
        });
  }

  @Override
  public Document write(Document document) {
    return database.autoCommitted(sql -> write(sql, document));
  }

  /** It takes another round only if the row appears between two of the statements. */
  private static Document write(Sql sql, Document document) throws SQLException {
    Address key = document.key();
    long previous = document.revision() - 1;
    for (int attempt = 0; attempt < WRITE_ATTEMPTS; attempt++) {
      int replaced =
          sql.update(
              "update QOSBIND_DOCUMENT set REV_ = ?, BODY_ = ?, LASTING_ = ?, WRITTEN_ = {now}"
                  + " where SCOPE_ = ? and NAME_ = ? and REV_ = ?",
              document.revision(),
              document.body(),
              document.lasting(),
              key.scope(),
              key.name(),
              previous);
      if (replaced == 1) {
        return document;
      }
      Optional<Document> stored = find(sql, key);
      if (stored.isPresent() && stored.get().revision() != previous) {
        return stored.get();
      }
      if (stored.isEmpty() && insert(sql, document)) {
        return document;
      }
    }
    throw new StoreException("Other nodes keep creating and deleting the document " + key + ".");
  }

  private static boolean insert(Sql sql, Document document) throws SQLException {
    return sql.insert(
        "insert into QOSBIND_DOCUMENT (SCOPE_, NAME_, REV_, BODY_, LASTING_, WRITTEN_)"
            + " values (?, ?, ?, ?, ?, {now})",
        document.key().scope(),
        document.key().name(),
        document.revision(),
        document.body(),
        document.lasting());
  }

  @Override
  public void link(String definitionId, Set<String> scopes) {
    deletions.witness(
        database.autoCommitted(
            sql -> {
              for (String scope : scopes) {
                link(sql, definitionId, scope);
              }
              return Sweeper.deployed(sql, List.of(definitionId));
            }));
  }

  /** Looks first, since databases log each duplicate key, and every restart links again. */
  private static void link(Sql sql, String definitionId, String scope) throws SQLException {
    String existing = "select 1 from QOSBIND_LINK where SCOPE_ = ? and DEFINITION_ID_ = ?";
    if (sql.query(existing, row -> true, scope, definitionId).isEmpty()) {
      sql.insert(
          "insert into QOSBIND_LINK (SCOPE_, DEFINITION_ID_, LINKED_) values (?, ?, {now})",
          scope,
          definitionId);
    }
  }

  @Override
  public Set<String> sweep(Set<String> loaded) {
    return database.autoCommitted(sql -> new Sweeper(deletions).sweep(sql, loaded));
  }

  private static Optional<Document> find(Sql sql, Address key) throws SQLException {
    return sql
        .query(SELECT + "SCOPE_ = ? and NAME_ = ?", JdbcStore::document, key.scope(), key.name())
        .stream()
        .findFirst();
  }

  private static Document document(ResultSet row) throws SQLException {
    Address key = new Address(row.getString(1), row.getString(2));
    return new Document(key, row.getLong(3), row.getString(4), row.getBoolean(5));
  }
}
