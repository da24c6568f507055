package org.qosbind.internal.runtime.store;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Versioned documents that all nodes share. A document belongs to a scope, and a scope lasts as
 * long as a definition is linked to it. Thread-safe; a failure is a {@link RuntimeException}.
 */
public interface Store {
  /** The one scope that needs no link. */
  String GLOBAL = "global";

  /** Both parts are ASCII of at most 64 characters, and compare exactly. */
  record Address(String scope, String name) {}

  /**
   * One version of a document.
   *
   * @param revision 1 for the first version
   * @param body JSON of any length
   * @param lasting whether it stays even if nobody writes it for 90 days
   */
  record Document(Address key, long revision, String body, boolean lasting) {}

  /**
   * All documents of these scopes. The only method that a thread inside an engine command calls: it
   * takes no second connection there, and a failure leaves the command's transaction usable.
   */
  List<Document> load(Set<String> scopes);

  /** The documents of these scopes whose revision is not the known one. Called every second. */
  List<Document> changes(Set<String> scopes, Map<Address, Long> known);

  /**
   * Commits a document if the stored revision is the one before its own, or if none is stored.
   *
   * @return the stored document: this very instance if it was written, else the one that was there
   */
  Document write(Document document);

  /** Keeps these scopes for as long as the definition exists. Linking twice does no harm. */
  void link(String definitionId, Set<String> scopes);

  /**
   * Removes what deleted definitions leave behind, and documents that have expired.
   *
   * @return those of {@code loaded} that are no longer deployed
   */
  Set<String> sweep(Set<String> loaded);
}
