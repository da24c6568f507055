package org.qosbind.internal.runtime.store;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Collects changes to a document in memory, for the sync thread to store as one batch. A batch that
 * cannot be stored is kept. Thread-safe; the lock is never held while the store is used.
 *
 * @param <T> the document's value
 */
public final class WriteBehind<T, B extends WriteBehind.Batch<B>> {
  /** Changes that are not stored yet. Need not be thread-safe. */
  public interface Batch<B> {
    boolean isEmpty();

    void addAll(B other);
  }

  public final SharedDocument<T> document;
  private final Supplier<B> newBatch;

  @GuardedBy("this")
  private B pending;

  /** During a write the document may or may not hold the batch yet, so readers use this. */
  private record Write<T, B>(T before, B batch) {}

  @GuardedBy("this")
  private @Nullable Write<T, B> writing;

  public WriteBehind(SharedDocument<T> document, Supplier<B> newBatch) {
    this.document = document;
    this.newBatch = newBatch;
    pending = newBatch.get();
  }

  public synchronized void add(Consumer<B> change) {
    change.accept(pending);
  }

  /** Reads the stored value, then adds each batch that it lacks, so that no change counts twice. */
  public synchronized <R> R read(Function<T, R> stored, BiFunction<R, B, R> plus) {
    return plus.apply(
        writing == null
            ? stored.apply(document.get())
            : plus.apply(stored.apply(writing.before), writing.batch),
        pending);
  }

  public synchronized boolean isEmpty() {
    return pending.isEmpty();
  }

  /** Stores the batch, unless it is empty. */
  public void flush(Store store, BiFunction<T, B, T> absorb) {
    if (!isEmpty()) {
      write(store, absorb);
    }
  }

  /** Stores the batch even if it is empty, for a value that also changes with time. */
  public void write(Store store, BiFunction<T, B, T> absorb) {
    B batch = beginWrite();
    boolean written = false;
    try {
      document.update(store, stored -> absorb.apply(stored, batch));
      written = true;
    } finally {
      endWrite(batch, written);
    }
  }

  private synchronized B beginWrite() {
    writing = new Write<>(document.get(), pending);
    pending = newBatch.get();
    return writing.batch;
  }

  private synchronized void endWrite(B batch, boolean written) {
    writing = null;
    if (!written) {
      pending.addAll(batch);
    }
  }
}
