package org.qosbind.internal.model.traffic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.estimate.ChangeDetector;
import org.qosbind.internal.model.bpmn.Frequency;

/**
 * What has been counted for one frequency, and the rule for when its value moves. A short window
 * sees a large shift soon, and a long one a small shift at all.
 *
 * @param windows from short to long
 * @param settled the values in force; empty while they are as declared
 * @param basis the weight of the trials from which those were taken
 */
public record FrequencyEstimate(
    List<CountWindow> windows, Map<String, Double> settled, double basis) {

  /**
   * One window's rules.
   *
   * @param length after so many further trials, a count weighs 1/e
   * @param memory time alone fades the counts no lower than this weight, or a process that seldom
   *     runs would never learn anything
   * @param detector stricter for a short window, which is renewed more often and so gives noise
   *     more chances
   */
  private record Span(double length, double memory, ChangeDetector detector) {}

  private static final List<Span> SPANS =
      List.of(
          new Span(150, 15, new ChangeDetector(21)),
          new Span(1500, 100, new ChangeDetector(18)),
          new Span(20_000, 400, new ChangeDetector(12)));

  static final FrequencyEstimate EMPTY =
      new FrequencyEstimate(Collections.nCopies(SPANS.size(), CountWindow.EMPTY), Map.of(), 0);

  private static final double FEWEST_TRIALS = 10;

  private static final double AFTER_SHIFT = 0.25;

  public FrequencyEstimate {
    windows = List.copyOf(windows);
    settled = Map.copyOf(settled);
  }

  /**
   * Fades the old counts, of which time alone would leave the part {@code kept}, and adds new ones.
   */
  FrequencyEstimate absorb(Frequency frequency, Map<String, Double> counts, double kept) {
    double trials = frequency.trials(counts);
    List<CountWindow> next = new ArrayList<>();
    for (int i = 0; i < SPANS.size(); i++) {
      Span span = SPANS.get(i);
      CountWindow window = i < windows.size() ? windows.get(i) : CountWindow.EMPTY;
      double byTime = Math.max(kept, span.memory() / Math.max(span.memory(), window.weight()));
      next.add(window.plus(byTime * Math.exp(-trials / span.length()), counts, trials));
    }
    FrequencyEstimate estimate = new FrequencyEstimate(next, settled, basis);
    return counts.isEmpty() ? estimate : estimate.judge(frequency);
  }

  private FrequencyEstimate judge(Frequency frequency) {
    double[] inForce = frequency.shares(settled);
    int degrees = inForce.length - 1;
    CountWindow longest = windows.get(windows.size() - 1);
    for (int i = 0; i < windows.size(); i++) {
      CountWindow window = windows.get(i);
      ChangeDetector detector = SPANS.get(i).detector();
      if (window.weight() >= FEWEST_TRIALS
          && detector.isShift(window.deviance(frequency, inForce), degrees)) {
        // The longest window is the more precise one, unless this one is even half a shift from it.
        double fromLongest = window.deviance(frequency, longest.shares(frequency, inForce));
        return settle(
            frequency,
            detector.isShift(2 * fromLongest, degrees) ? i : windows.size() - 1,
            inForce);
      }
    }
    boolean refines =
        !settled.isEmpty()
            && ChangeDetector.isRefinement(
                longest.deviance(frequency, inForce), longest.weight(), basis);
    return refines ? settle(frequency, windows.size() - 1, inForce) : this;
  }

  /** Takes the values from one window, and drops what the longer ones know from before it. */
  private FrequencyEstimate settle(Frequency frequency, int index, double[] inForce) {
    CountWindow window = windows.get(index);
    List<CountWindow> next = new ArrayList<>(windows);
    // The window also holds cases from before the shift. Less weight lets new ones outweigh them.
    CountWindow start = index < windows.size() - 1 ? window.plus(AFTER_SHIFT, Map.of(), 0) : window;
    Collections.fill(next.subList(index, next.size()), start);
    return new FrequencyEstimate(
        next, frequency.settle(window.shares(frequency, inForce)), start.weight());
  }
}
