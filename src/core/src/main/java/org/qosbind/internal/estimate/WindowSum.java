package org.qosbind.internal.estimate;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qosbind.internal.estimate.Histogram.Bin;

/** Sums windows in place, so that a call does not copy a whole histogram. Not thread-safe. */
public final class WindowSum {
  private final Map<Integer, Bin> bins = new TreeMap<>();
  private Window sums = Window.EMPTY;
  private Window stragglers = Window.EMPTY;

  public void add(Batch samples) {
    sums = sums.plus(samples.current().with(Histogram.EMPTY));
    for (Bin bin : samples.current().histogram().bins()) {
      bins.merge(bin.bucket(), bin, Bin::plus);
    }
    if (samples.stragglers().weight() > 0) {
      stragglers = stragglers.plus(samples.stragglers());
    }
  }

  public Batch total() {
    return new Batch(sums.with(new Histogram(List.copyOf(bins.values()))), stragglers);
  }
}
