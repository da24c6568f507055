package org.qosbind.internal.lp.knapsack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.IncrementalTerms;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;

/**
 * The candidates that a binding within some limits can have at all, numbered anew.
 *
 * @param kept by task, the original numbers
 * @param limits on the new numbers, without those that no binding can break any more
 */
@SuppressWarnings("ArrayRecordComponent")
record Shortlist(int[][] kept, List<Term> limits) {

  /** Empty if even the best values of all tasks break a limit. */
  static Optional<Shortlist> of(int[][] allowed, List<Term> limits) {
    int[][] kept = allowed.clone();
    IncrementalTerms tracker = new IncrementalTerms(limits, kept.length);
    for (int task = 0; task < kept.length; task++) {
      tracker.setExtreme(task, kept[task], kept[task].length, true);
    }
    for (int t = 0; t < kept.length && !limits.isEmpty(); t++) {
      int task = t;
      tracker.setExtreme(task, kept[task], kept[task].length, false);
      if (tracker.breach() > 0) {
        IntPredicate fits =
            candidate -> {
              tracker.set(task, candidate);
              return tracker.breach() == 0;
            };
        kept[task] = Arrays.stream(kept[task]).filter(fits).toArray();
      }
      if (kept[task].length == 0) {
        return Optional.empty();
      }
      tracker.setExtreme(task, kept[task], kept[task].length, true);
    }
    for (int task = 0; task < kept.length; task++) {
      tracker.setExtreme(task, kept[task], kept[task].length, false);
    }
    Shortlist unlimited = new Shortlist(kept, List.of());
    List<Term> binding = new ArrayList<>();
    for (int k = 0; k < limits.size(); k++) {
      if (tracker.value(k) > Term.TOLERANCE) {
        binding.add(unlimited.narrow(limits.get(k)));
      }
    }
    return Optional.of(new Shortlist(kept, binding));
  }

  List<Domain> domains() {
    return Arrays.stream(kept).map(candidates -> Domain.free(candidates.length)).toList();
  }

  Term narrow(Term term) {
    Quantity narrowed = new Quantity(term.quantity().formula(), narrow(term.quantity().values()));
    return new Term(narrowed, term.factor(), term.origin());
  }

  double[][] narrow(double[][] values) {
    double[][] narrowed = values.clone();
    for (int task = 0; task < kept.length; task++) {
      if (kept[task].length < values[task].length) {
        narrowed[task] = new double[kept[task].length];
        for (int k = 0; k < kept[task].length; k++) {
          narrowed[task][k] = values[task][kept[task][k]];
        }
      }
    }
    return narrowed;
  }

  int[] widen(int[] binding) {
    int[] original = new int[binding.length];
    Arrays.setAll(original, task -> kept[task][binding[task]]);
    return original;
  }
}
