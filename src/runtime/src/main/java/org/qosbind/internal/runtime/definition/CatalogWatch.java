package org.qosbind.internal.runtime.definition;

import java.util.Base64;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.runtime.definition.CatalogSource.Reading;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Digest;
import org.qosbind.internal.runtime.support.Messages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The last good catalog. A copy is stored, so that a file that is broken at a restart does not stop
 * the engine. Any thread may read it; the sync thread polls.
 */
public final class CatalogWatch {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogWatch.class);

  /** Stored as JSON. */
  record Copy(String base64) {}

  private final CatalogSource source;
  private final SharedDocument<Copy> copy;
  private volatile Reading good = CatalogSource.NONE.read();
  private volatile List<String> notices = List.of();
  private String read = "";
  private String seen = "";

  public CatalogWatch(CatalogSource source) {
    this.source = source;
    Store.Address key = new Store.Address(Store.GLOBAL, "catalog-" + Digest.of(source.path()));
    copy = new SharedDocument<>(key, Copy.class, new Copy(""));
  }

  public Catalog catalog() {
    return good.catalog();
  }

  public List<String> notices() {
    return notices;
  }

  /** Throws if the file has mistakes and no good copy is stored. */
  public void start(Store store) {
    if (source.equals(CatalogSource.NONE)) {
      return;
    }
    read = source.stamp();
    Reading file = source.read();
    if (file.mistakes().isEmpty()) {
      good = file;
      return;
    }
    store.load(Set.of(Store.GLOBAL)).stream()
        .filter(document -> document.key().equals(copy.key))
        .forEach(copy::accept);
    if (copy.get().base64().isEmpty()) {
      throw new IllegalStateException(Messages.list("qosbind cannot start", file.mistakes()));
    }
    good = source.parse(Base64.getDecoder().decode(copy.get().base64()));
    reject(file.mistakes());
  }

  /**
   * The file, if it has changed and has no mistakes; else null. It must have stayed the same for
   * two polls, or it may be half written. It counts only once it is {@linkplain #accept accepted}.
   */
  public @Nullable Reading poll() {
    if (source.equals(CatalogSource.NONE)) {
      return null;
    }
    String before = seen;
    seen = source.stamp();
    if (seen.equals(read) || !seen.equals(before)) {
      return null;
    }
    read = seen;
    Reading file = source.read();
    if (!file.mistakes().isEmpty()) {
      reject(file.mistakes());
    } else if (file.base64().equals(good.base64())) {
      notices = List.of();
    } else {
      return file;
    }
    return null;
  }

  public void accept(Reading file) {
    notices = List.of();
    good = file;
  }

  public void save(Store store) {
    Copy current = new Copy(good.base64());
    if (!current.equals(copy.get())) {
      copy.update(store, stored -> current);
    }
  }

  public void reject(List<String> mistakes) {
    String heading = "The catalog file is not used, and the last good one stays";
    LOG.error("{}", Messages.list(heading, mistakes));
    notices = mistakes.stream().map(mistake -> heading + ": " + mistake).toList();
  }
}
