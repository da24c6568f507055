package org.qosbind.sample;

import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLong;

/** Time that only the providers' calls move, so it suits one customer at a time. */
final class FakeTime implements Time {
  private final AtomicLong now =
      new AtomicLong(Instant.parse("2026-03-02T09:00:00Z").toEpochMilli());
  private final int networkMillis;

  /** Each call takes {@code networkMillis} longer than the model declares. */
  FakeTime(int networkMillis) {
    this.networkMillis = networkMillis;
  }

  @Override
  public Clock clock() {
    InstantSource source = () -> Instant.ofEpochMilli(now.get());
    return source.withZone(ZoneOffset.UTC);
  }

  @Override
  public void sleep(int millis) {
    now.addAndGet(millis + networkMillis);
  }
}
