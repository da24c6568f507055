package org.qosbind.internal.runtime.provider;

import java.time.Clock;
import java.util.function.Supplier;
import org.qosbind.internal.estimate.Breaker;
import org.qosbind.internal.estimate.Ejection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a provider out of use and back into it, with all that follows on this node: the pool's
 * lists, the ramp, the lost calls and the log. Not thread-safe.
 */
final class Ejector {
  private static final Logger LOG = LoggerFactory.getLogger(Provider.class);

  private final Provider provider;
  private final Breaker breaker;
  private final ProviderPool pool;
  private final Sampler sampler;
  private final Clock clock;
  private Supplier<String> label = () -> "A provider";

  /** Whether this node has ejected it for calls that did not end. */
  private boolean asHung;

  Ejector(Provider provider, ProviderPool pool, Sampler sampler, Clock clock) {
    this.provider = provider;
    this.breaker = provider.breaker;
    this.pool = pool;
    this.sampler = sampler;
    this.clock = clock;
  }

  /** Sets the provider's name in the log. */
  void label(Supplier<String> named) {
    label = named;
  }

  /**
   * See {@link Breaker#answered}. Once its open calls end again, a hung provider needs no probe.
   */
  int answered(long startedAt, long now) {
    boolean was = provider.ejected();
    int isolated = breaker.answered(startedAt, now);
    if (asHung && provider.ejected() && provider.load.state() == Load.State.ANSWERING) {
      breaker.restore(now);
    }
    announce(was);
    return isolated;
  }

  void failed(long startedAt, long now, double availability) {
    boolean was = provider.ejected();
    breaker.failed(startedAt, now, availability);
    announce(was);
  }

  void pardon(long now) {
    boolean was = provider.ejected();
    breaker.pardon(now);
    announce(was);
  }

  void adopt(Ejection stored) {
    boolean was = provider.ejected();
    breaker.adopt(stored);
    follow(was);
  }

  void hung(long now) {
    if (!provider.ejected()) {
      breaker.trip(now);
      asHung = true;
      pool.update(provider);
      LOG.warn("{} is ejected, as its calls are overdue.", label.get());
    }
  }

  void abandon(long now, long until, String named) {
    if (!provider.ejected()) {
      LOG.warn("{} is ejected, as no worker fetches its tasks.", named);
    }
    breaker.abandon(now, until);
    pool.update(provider);
  }

  void restore(long now) {
    if (provider.ejected()) {
      breaker.restore(now);
      announce(true);
    }
  }

  private void announce(boolean wasEjected) {
    if (wasEjected != provider.ejected()) {
      follow(wasEjected);
      pool.update(provider);
      LOG.warn(
          "{} is {}.", label.get(), wasEjected ? "restored" : "ejected after failures in a row");
    }
  }

  private void follow(boolean wasEjected) {
    if (!wasEjected && provider.ejected()) {
      sampler.onEjection();
    }
    if (wasEjected && !provider.ejected()) {
      asHung = false;
      provider.load.writeOff(clock.millis());
      if (breaker.state().trips() > 0) {
        provider.slowStart.begin(breaker.state().since());
      }
    }
  }
}
