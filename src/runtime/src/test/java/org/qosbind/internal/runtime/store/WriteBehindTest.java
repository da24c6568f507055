package org.qosbind.internal.runtime.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.qosbind.internal.runtime.testkit.WatchedStore;

class WriteBehindTest {
  record Sum(long value) {}

  private final WatchedStore store = new WatchedStore();
  private final WriteBehind<Sum, Counts<String>> buffer = buffer();

  private static WriteBehind<Sum, Counts<String>> buffer() {
    return new WriteBehind<>(
        new SharedDocument<>(new Store.Address("s", "n"), Sum.class, new Sum(0)), Counts::new);
  }

  private static void add(WriteBehind<Sum, Counts<String>> to, long count) {
    to.add(counts -> counts.add("key", count));
  }

  private void flush(WriteBehind<Sum, Counts<String>> from) {
    from.flush(store, (sum, counts) -> new Sum(sum.value + counts.get("key")));
  }

  private long seen() {
    return buffer.read(Sum::value, (sum, counts) -> sum + counts.get("key"));
  }

  @Test
  void aFailedBatchIsKeptTogetherWithWhatCameMeanwhile() {
    add(buffer, 1);
    store.failWrites(
        document -> {
          add(buffer, 10);
          return seen() == 11;
        });

    assertThatThrownBy(() -> flush(buffer)).hasMessage("read-only");
    store.failWrites(document -> false);
    flush(buffer);

    assertThat(buffer.document.get().value).isEqualTo(11);
    assertThat(seen()).isEqualTo(11);
  }

  @Test
  void aBatchIsAddedToWhatAnotherNodeStoredFirst() {
    var other = buffer();
    add(other, 5);
    flush(other);

    add(buffer, 1);
    flush(buffer);

    assertThat(seen()).isEqualTo(6);
  }
}
