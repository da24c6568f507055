package org.qosbind.internal.lp.knapsack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.IncrementalTerms;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;

/**
 * The candidates that a binding within some limits can have at all, numbered anew.
 *
 * @param kept by task, the original numbers
 * @param limits on the new numbers, without those that no binding can break any more
 */
@SuppressWarnings("ArrayRecordComponent")
public record Shortlist(int[][] kept, List<Term> limits) {

  /** Empty if even the best values of all tasks break a limit. */
  static Optional<Shortlist> of(int[][] allowed, List<Term> limits) {
    int[][] kept = allowed.clone();
    IncrementalTerms terms = new IncrementalTerms(limits);
    for (int task = 0; task < kept.length; task++) {
      terms.setExtreme(task, kept[task], true);
    }
    for (int t = 0; t < kept.length && !limits.isEmpty(); t++) {
      int task = t;
      terms.setExtreme(task, kept[task], false);
      if (terms.breach() > 0) {
        IntPredicate fits =
            candidate -> {
              terms.set(task, candidate);
              return terms.breach() == 0;
            };
        kept[task] = Arrays.stream(kept[task]).filter(fits).toArray();
      }
      if (kept[task].length == 0) {
        return Optional.empty();
      }
      terms.setExtreme(task, kept[task], true);
    }
    for (int task = 0; task < kept.length; task++) {
      terms.setExtreme(task, kept[task], false);
    }
    List<Term> breakable =
        IntStream.range(0, limits.size())
            .filter(k -> terms.value(k) > Term.TOLERANCE)
            .mapToObj(limits::get)
            .toList();
    return Optional.of(new Shortlist(kept, new Shortlist(kept, List.of()).narrow(breakable)));
  }

  public List<Domain> domains() {
    return Arrays.stream(kept).map(candidates -> Domain.free(candidates.length)).toList();
  }

  /** The terms on the new numbers. Those that shared a quantity still do, and so share LP nodes. */
  public List<Term> narrow(List<Term> terms) {
    Map<Quantity, Quantity> narrowed = new HashMap<>();
    List<Term> result = new ArrayList<>();
    for (Term term : terms) {
      Quantity quantity =
          narrowed.computeIfAbsent(
              term.quantity(), all -> new Quantity(all.formula(), narrow(all.values())));
      result.add(new Term(quantity, term.factor(), term.origin()));
    }
    return result;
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

  public Mix widen(int task, Mix mix) {
    return new Mix(Arrays.stream(mix.candidates()).map(k -> kept[task][k]).toArray(), mix.shares());
  }
}
