package org.qosbind.internal.estimate;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qosbind.internal.estimate.Histogram.Bin;

/** Sums windows in place, so that a call does not copy a whole histogram. Not thread-safe. */
public final class WindowSum {
  private final Map<Integer, Bin> bins = new TreeMap<>();
  private Window sums = Window.EMPTY;

  public void add(Window samples) {
    sums = sums.plus(samples.with(Histogram.EMPTY));
    for (Bin bin : samples.histogram().bins()) {
      bins.merge(bin.bucket(), bin, Bin::plus);
    }
  }

  public Window total() {
    return sums.with(new Histogram(List.copyOf(bins.values())));
  }
}
