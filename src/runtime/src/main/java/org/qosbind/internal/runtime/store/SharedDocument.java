package org.qosbind.internal.runtime.store;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.qosbind.internal.estimate.Histogram;
import org.qosbind.internal.runtime.store.Store.Document;
import org.qosbind.internal.runtime.support.Messages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This node's copy of one stored document. Any thread may read it; the sync thread writes. */
public final class SharedDocument<T> {
  private static final Logger LOG = LoggerFactory.getLogger(SharedDocument.class);
  private static final Gson JSON =
      new GsonBuilder()
          .disableHtmlEscaping()
          .registerTypeAdapter(Histogram.class, new HistogramText().nullSafe())
          .create();
  private static final int ATTEMPTS = 20;

  private record Version<T>(long revision, T value) {}

  public final Store.Address key;
  private final Class<T> type;
  private final T empty;
  private final Predicate<T> lasting;
  private final Consumer<T> listener;
  private volatile Version<T> version;

  /**
   * Starts with the empty value.
   *
   * @param lasting which values must never expire
   * @param listener hears of every new value
   */
  public SharedDocument(
      Store.Address key, Class<T> type, T empty, Predicate<T> lasting, Consumer<T> listener) {
    this.key = key;
    this.type = type;
    this.empty = empty;
    this.lasting = lasting;
    this.listener = listener;
    version = new Version<>(0, empty);
  }

  /** A value that never expires, and that is read when it is needed. */
  public SharedDocument(Store.Address key, Class<T> type, T empty) {
    this(key, type, empty, value -> true, value -> {});
  }

  public T get() {
    return version.value();
  }

  public long revision() {
    return version.revision();
  }

  public void accept(Document document) {
    T value = empty;
    try {
      value = Objects.requireNonNull(JSON.fromJson(document.body(), type));
    } catch (RuntimeException e) {
      LOG.error("The stored {} cannot be read and counts as empty: {}", key, Messages.cause(e));
    }
    set(document.revision(), value);
  }

  /** Stores a change. If another node was first, it is applied to that node's value instead. */
  public void update(Store store, UnaryOperator<T> change) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Version<T> before = version;
      T value = change.apply(before.value());
      Document next =
          new Document(key, before.revision() + 1, JSON.toJson(value), lasting.test(value));
      Document stored = store.write(next);
      if (sameInstance(stored, next)) {
        set(next.revision(), value);
        return;
      }
      accept(stored);
    }
    throw new IllegalStateException("Other nodes kept changing " + key);
  }

  /** Two nodes can write equal documents, as when each adds one call to a count. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean sameInstance(Document a, Document b) {
    return a == b;
  }

  private void set(long revision, T value) {
    version = new Version<>(revision, value);
    listener.accept(value);
  }
}
