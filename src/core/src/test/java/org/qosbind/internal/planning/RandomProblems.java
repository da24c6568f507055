package org.qosbind.internal.planning;

import static org.qosbind.internal.problem.Attribute.AVAILABILITY;
import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.REPUTATION;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;
import static org.qosbind.internal.problem.Attribute.THROUGHPUT;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;

/** Seeded nested problems whose constraints are all linear. Some have no policy. */
public final class RandomProblems {
  private static final List<Attribute> USED =
      List.of(COST, RESPONSE_TIME, AVAILABILITY, THROUGHPUT, REPUTATION);

  private final Problems problems = new Problems();
  private final SplittableRandom random;
  private final int candidates;
  private final boolean shareLimits;
  private final boolean ties;
  private int tasks;

  private RandomProblems(long seed, int candidates, boolean shareLimits) {
    random = new SplittableRandom(seed);
    this.candidates = candidates;
    this.shareLimits = shareLimits;
    ties = random.nextInt(4) == 0;
  }

  public static Problem of(long seed, int mostTasks, int mostCandidates, boolean shareLimits) {
    return new RandomProblems(seed, mostCandidates, shareLimits).build(mostTasks);
  }

  public static Problem sequence(long seed, int tasks, int mostCandidates) {
    RandomProblems random = new RandomProblems(seed, mostCandidates, true);
    return random.goals(
        random.problems.seq(IntStream.range(0, tasks).map(i -> random.task()).toArray()));
  }

  private Problem build(int mostTasks) {
    return goals(part(1 + random.nextInt(mostTasks)));
  }

  private Problem goals(int root) {
    problems.weigh(USED.get(random.nextInt(USED.size())), 1);
    USED.stream().filter(a -> random.nextBoolean()).forEach(a -> problems.weigh(a, 0.1 + draw()));
    Problem problem = problems.problem(root);
    List<Constraint> constraints = new ArrayList<>();
    for (int c = random.nextInt(5); c > 0; c--) {
      Attribute attribute = USED.get(random.nextInt(USED.size()));
      boolean route = attribute == RESPONSE_TIME || (attribute != REPUTATION && draw() < 0.5);
      boolean against = attribute != RESPONSE_TIME && attribute != THROUGHPUT && draw() < 0.2;
      boolean upper = attribute.higherIsBetter() == against;
      Constraint open =
          new Constraint("k" + c, route ? Scope.ROUTE : Scope.MEAN, attribute, upper, 0);
      double best = WholeProgram.extreme(problem, open, !upper);
      double worst = WholeProgram.extreme(problem, open, upper);
      double bound = best + (0.05 + 0.6 * random.nextDouble()) * (worst - best);
      bound += Math.abs(worst - best) > 1e-9 ? 0 : upper ? 1e-3 : -1e-3;
      constraints.add(open.withBound(attribute.aggregation().natural(bound)));
    }
    return problem.withConstraints(constraints);
  }

  private int part(int size) {
    if (size == 1 && random.nextInt(5) > 0) {
      return task();
    }
    int left = size == 1 ? 1 : 1 + random.nextInt(size - 1);
    int first = part(left);
    int second = size == 1 ? problems.add(new Node.Fixed("f", qos())) : part(size - left);
    return switch (random.nextInt(8)) {
      case 0, 1 -> problems.and(first, second);
      case 2, 3 -> problems.xor(random.nextInt(5) / 4.0, first, second);
      case 4 -> {
        double again = random.nextBoolean() ? 1 : 0.6;
        yield problems.seq(first, problems.add(new Node.Loop("l", second, again, 2)));
      }
      case 5 -> problems.seq(first, problems.add(new Node.Copies(second, 2)));
      default -> problems.seq(first, second);
    };
  }

  private int task() {
    Candidate[] all = new Candidate[1 + random.nextInt(candidates)];
    boolean limited = shareLimits && all.length > 1 && random.nextInt(3) == 0;
    for (int j = 0; j < all.length; j++) {
      all[j] = new Candidate("c" + j, "c" + j, qos());
      all[j] = limited ? all[j].withShares(j == 0 ? 0.1 : 0, 0.7) : all[j];
    }
    return problems.task("t" + tasks++, all);
  }

  private Qos qos() {
    double speed = draw();
    Map<String, Double> values = new HashMap<>();
    values.put(RESPONSE_TIME.name(), 1000 - 950 * speed);
    values.put(COST.name(), 0.01 + 0.05 * speed + 0.03 * draw());
    values.put(AVAILABILITY.name(), 0.95 + 0.05 * draw());
    values.put(THROUGHPUT.name(), 10 + 90 * draw());
    values.put(REPUTATION.name(), 1 + 4 * draw());
    return Qos.of(values);
  }

  private double draw() {
    return ties ? random.nextInt(3) / 2.0 : random.nextDouble();
  }
}
