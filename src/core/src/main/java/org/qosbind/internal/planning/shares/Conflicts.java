package org.qosbind.internal.planning.shares;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Constraint;

/** Explains why constraints cannot hold, by asking which changes to them have a policy. */
public final class Conflicts {
  /** Up to this many constraints all subsets are tried; beyond, the set is only irreducible. */
  private static final int MOST_TO_LIST = 12;

  private static final int DIGITS = 6;
  private static final double[] WIDENINGS = {0, 1e-5, 1e-4, 1e-3, 1e-2, 0.1};

  /** A policy that a search found, as a function from a constraint to the policy's value for it. */
  public interface Witness extends ToDoubleFunction<Constraint> {}

  private final List<Constraint> all;
  private final Function<List<Constraint>, Optional<Witness>> search;

  public Conflicts(List<Constraint> all, Function<List<Constraint>, Optional<Witness>> search) {
    this.all = all;
    this.search = search;
  }

  /** Explains the conflict; {@code closest} serves where no single bound can mend it. */
  public Plan.Infeasible explain(Supplier<Witness> closest) {
    List<Constraint> conflict = smallest();
    List<List<Constraint>> remedies = new ArrayList<>();
    for (Constraint constraint : conflict) {
      List<Constraint> others = without(all, constraint);
      search
          .apply(others)
          .map(witness -> nearest(others, constraint, witness.applyAsDouble(constraint)))
          .ifPresent(loosened -> remedies.add(List.of(loosened)));
    }
    if (remedies.isEmpty()) {
      remedies.add(loosenTogether(closest.get()));
    }
    return new Plan.Infeasible(conflict, remedies, true);
  }

  /** For a search that gave up: no conflict is known, only bounds that one policy keeps. */
  public Plan.Infeasible unproved(Witness closest) {
    List<Constraint> loosened = new ArrayList<>(keptBy(closest));
    loosened.removeAll(all);
    return new Plan.Infeasible(all, loosened.isEmpty() ? List.of() : List.of(loosened), false);
  }

  private List<Constraint> keptBy(Witness witness) {
    List<Constraint> working = new ArrayList<>();
    for (Constraint constraint : all) {
      double value = witness.applyAsDouble(constraint);
      working.add(constraint.excess(value) > 0 ? round(constraint, value, true) : constraint);
    }
    return working;
  }

  private List<Constraint> smallest() {
    List<Constraint> irreducible = all;
    for (Constraint constraint : all) {
      List<Constraint> fewer = without(irreducible, constraint);
      irreducible = search.apply(fewer).isEmpty() ? fewer : irreducible;
    }
    int largestToTry = all.size() <= MOST_TO_LIST ? irreducible.size() - 1 : 1;
    for (int size = 1; size <= largestToTry; size++) {
      Optional<List<Constraint>> smaller = conflictOfSize(List.of(), 0, size);
      if (smaller.isPresent()) {
        return smaller.get();
      }
    }
    return irreducible;
  }

  private Optional<List<Constraint>> conflictOfSize(List<Constraint> chosen, int from, int size) {
    if (chosen.size() == size) {
      return search.apply(chosen).isEmpty() ? Optional.of(chosen) : Optional.empty();
    }
    Optional<List<Constraint>> found = Optional.empty();
    for (int i = from; i < all.size() && found.isEmpty(); i++) {
      found = conflictOfSize(with(chosen, all.get(i)), i + 1, size);
    }
    return found;
  }

  /** Loosens all that a policy breaks, then takes each back as far as the others allow. */
  private List<Constraint> loosenTogether(Witness witness) {
    List<Constraint> working = keptBy(witness);
    for (int i = 0; i < all.size(); i++) {
      if (!working.get(i).equals(all.get(i))) {
        List<Constraint> others = without(working, working.get(i));
        boolean needless = works(others, all.get(i));
        working.set(i, needless ? all.get(i) : nearest(others, all.get(i), working.get(i).bound()));
      }
    }
    working.removeAll(all);
    return working;
  }

  /** Bisects between the stated bound and one that works, down to the digits that are shown. */
  private Constraint nearest(List<Constraint> others, Constraint stated, double working) {
    double good = working;
    double bad = stated.bound();
    double precision = Math.pow(10, -1 - digits(stated, working));
    for (int step = 0; step < 60 && Math.abs(good - bad) > precision * Math.abs(good); step++) {
      double middle = (good + bad) / 2;
      if (works(others, stated.withBound(middle))) {
        good = middle;
      } else {
        bad = middle;
      }
    }
    Constraint closer = round(stated, good, false);
    if (works(others, closer)) {
      return closer;
    }
    // The search is a heuristic for true means, and may fail at a looser bound. So check each.
    double step = (stated.upper() ? 1 : -1) * Math.abs(good);
    for (double part : WIDENINGS) {
      Constraint looser = round(stated, good + part * step, true);
      if (works(others, looser)) {
        return looser;
      }
    }
    return round(stated, good, true);
  }

  /** Tries the constraints in the stated order, which decides between equally good policies. */
  private boolean works(List<Constraint> others, Constraint constraint) {
    List<String> names = all.stream().map(Constraint::name).toList();
    List<Constraint> tried = with(others, constraint);
    tried.sort(Comparator.comparingInt(c -> names.indexOf(c.name())));
    try {
      return search.apply(tried).isPresent();
    } catch (PlanningException e) {
      // Near the edge of feasibility the solver may fail. Such a bound is no usable remedy.
      return false;
    }
  }

  private static Constraint round(Constraint constraint, double bound, boolean looser) {
    RoundingMode mode = constraint.upper() == looser ? RoundingMode.CEILING : RoundingMode.FLOOR;
    MathContext shown = new MathContext(digits(constraint, bound), mode);
    return constraint.withBound(BigDecimal.valueOf(bound).round(shown).doubleValue());
  }

  /** For a product near 1, such as an availability, three digits follow the leading nines. */
  private static int digits(Constraint constraint, double bound) {
    if (constraint.attribute().aggregation() != Aggregation.PRODUCT) {
      return DIGITS;
    }
    return (int) Math.min(2 * DIGITS, Math.max(DIGITS, 3 - Math.log10(Math.abs(1 - bound))));
  }

  private static List<Constraint> with(List<Constraint> constraints, Constraint added) {
    List<Constraint> more = new ArrayList<>(constraints);
    more.add(added);
    return more;
  }

  private static List<Constraint> without(List<Constraint> constraints, Constraint dropped) {
    List<Constraint> fewer = new ArrayList<>(constraints);
    fewer.remove(dropped);
    return fewer;
  }
}
