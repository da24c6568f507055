package org.qosbind.internal.runtime.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** One run at 100 instances a second. With one seed, all routers meet the same instances. */
final class Simulation {
  private static final int PER_SECOND = 100;
  private static final int TICK_MILLIS = 500;
  private static final int REFUSAL_MILLIS = 10;

  /**
   * What a run came to.
   *
   * @param breach by how much the mean over the run exceeds the bound, as a part of it
   * @param worstMinute the same for the worst 60 s
   * @param lostCalls those sent to a provider that was down
   * @param secondsToReturn from the end of the outage until the provider has 90% of its share back
   */
  record Result(
      double utility,
      double breach,
      double worstMinute,
      long changes,
      int lostCalls,
      int secondsToReturn) {}

  private record Answer(long at, Router.Started started, Observation call) {}

  private final World world;
  private final Scenario scenario;
  private final Router router;
  private final SplittableRandom random;
  private final Constraint limit;
  private final Queue<Answer> answers = new PriorityQueue<>(Comparator.comparingLong(Answer::at));
  private final double[] boundedBySecond = new double[Scenario.SECONDS];
  private final double[] victimCallsBySecond = new double[Scenario.SECONDS];
  private double utility;
  private int lostCalls;

  private Simulation(World world, Scenario scenario, Strategy strategy, long seed) {
    this.world = world;
    this.scenario = scenario;
    router = strategy.router(world, seed);
    random = new SplittableRandom(31 * seed + scenario.name().hashCode());
    limit = world.declared().goals().constraints().get(0);
  }

  static Result run(World world, Scenario scenario, Strategy strategy, long seed) {
    return new Simulation(world, scenario, strategy, seed).run();
  }

  private Result run() {
    for (long tick = 0; tick < 1000L * Scenario.SECONDS; tick += TICK_MILLIS) {
      Problem truth = world.truth(scenario, tick / 1000.0);
      Score score = Score.of(truth, scenario.reviews(tick / 1000.0));
      advance(tick);
      router.tick(truth);
      for (long now = tick; now < tick + TICK_MILLIS; now += 1000 / PER_SECOND) {
        advance(now);
        instance(now, truth, score);
      }
    }
    double worstMinute =
        IntStream.rangeClosed(0, Scenario.SECONDS - 60)
            .mapToDouble(from -> breach(from, from + 60))
            .max()
            .orElseThrow();
    return new Result(
        utility / (PER_SECOND * Scenario.SECONDS),
        breach(0, Scenario.SECONDS),
        worstMinute,
        router.changes(),
        lostCalls,
        secondsToReturn());
  }

  /** A router learns of a call only when it has ended. */
  private void advance(long now) {
    while (!answers.isEmpty() && answers.element().at() <= now) {
      Answer answer = answers.remove();
      router.advance(answer.at());
      answer.started().onEnd().accept(answer.call());
    }
    router.advance(now);
  }

  private void instance(long now, Problem truth, Score score) {
    boolean reviewed = random.nextDouble() < scenario.reviews(now / 1000.0);
    router.count(Map.of("order", 1, reviewed ? "yes" : "no", 1));
    int lostBefore = lostCalls;
    List<Candidate> calls = new ArrayList<>();
    for (Task task : truth.tasks()) {
      if (reviewed || !task.id().equals("review")) {
        calls.add(call(now, task));
      }
    }
    utility += lostCalls > lostBefore ? 0 : score.utility(calls);
    boundedBySecond[(int) (now / 1000)] += Score.total(limit.attribute(), calls);
  }

  private Candidate call(long now, Task task) {
    Router.Started started = router.start(task.id());
    String id = started.candidate();
    Candidate chosen =
        task.candidates().stream().filter(c -> c.id().equals(id)).findFirst().orElseThrow();
    boolean down = chosen.maxShare() == 0;
    boolean failed = random.nextDouble() >= chosen.qos().get("availability") || down;
    double usual = chosen.qos().get("responseTime") * scenario.spread(random);
    double millis = failed ? REFUSAL_MILLIS : usual;
    Observation call =
        new Observation(now, millis, failed ? Verdict.FAILURE : Verdict.ANSWER, Map.of());
    answers.add(new Answer(now + (long) Math.ceil(millis), started, call));
    lostCalls += down ? 1 : 0;
    victimCallsBySecond[(int) (now / 1000)] += Scenario.VICTIM.equals(task.id() + "." + id) ? 1 : 0;
    return chosen;
  }

  private double breach(int from, int to) {
    return limit.excess(mean(boundedBySecond, from, to) / PER_SECOND) / limit.bound();
  }

  private int secondsToReturn() {
    double before = mean(victimCallsBySecond, 0, Scenario.EVENT);
    int end = Scenario.EVENT + scenario.outageSeconds();
    return IntStream.range(end, Scenario.SECONDS)
            .filter(second -> victimCallsBySecond[second] >= 0.9 * before)
            .findFirst()
            .orElse(Scenario.SECONDS)
        - end;
  }

  private static double mean(double[] values, int from, int to) {
    return Arrays.stream(values, from, to).average().orElseThrow();
  }
}
