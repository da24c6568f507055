package org.qosbind.camunda.differential;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.camunda.bpm.engine.runtime.ActivityInstance;
import org.qosbind.camunda.differential.Operation.Kind;
import org.qosbind.camunda.differential.Probe.Act;

/** One seed's model and operations on both engines, which are compared after each operation. */
final class Comparison {
  private static final int STEPS = 40;
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

  /** An operation, with the prefix of the ids that it makes and what users' code does in it. */
  private record Step(String name, Operation operation, Act act) {}

  private final int seed;
  private final Side reference;
  private final Side plugin;
  private final boolean spring;
  private final Set<Enum<?>> covered;
  private final Random random;
  private final RandomModel model;
  private final Act favourite;
  private final List<String> log = new ArrayList<>();
  private int steps;

  /** Adds the {@link Element}s that ran and the {@link Kind}s that succeeded to {@code covered}. */
  Comparison(int seed, Side reference, Side plugin, boolean spring, Set<Enum<?>> covered) {
    this.seed = seed;
    this.reference = reference;
    this.plugin = plugin;
    this.spring = spring;
    this.covered = covered;
    // Neighbouring seeds would begin with similar draws.
    random = new Random(new SplittableRandom(seed).nextLong());
    model = new RandomModel("p" + seed, random);
    favourite = anyAct();
  }

  /** Throws at the first difference. */
  void run() {
    ClockUtil.setCurrentTime(Date.from(START.plus(Duration.ofDays(seed))));
    try {
      deploy(plugin);
      RandomOperations operations =
          new RandomOperations(random, reference, model, deploy(reference));
      while (steps < STEPS) {
        if (spring && random.nextInt(5) == 0) {
          compareTransaction(operations);
        } else {
          Step step = step(steps == 0 ? operations.start().orElseThrow() : operations.next());
          compare(side -> outcome(() -> apply(step, side)));
        }
      }
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(
          "Seed %s: %s%n%nOperations:%n%s%n%nModel:%n%s"
              .formatted(seed, e.getMessage(), String.join("\n", log), model.xml),
          e);
    } finally {
      reference.clear();
      plugin.clear();
      ClockUtil.reset();
    }
  }

  /** Returns the ids of the calling process's versions. */
  private List<String> deploy(Side side) {
    side.ids.begin(seed + ".0");
    side.probe.begin(model);
    return Stream.of(model.xml, model.nextXml)
        .flatMap(
            xml ->
                side
                    .engine
                    .getRepositoryService()
                    .createDeployment()
                    .addString("random.bpmn", xml)
                    .deployWithResult()
                    .getDeployedProcessDefinitions()
                    .stream())
        .filter(definition -> definition.getKey().equals(model.key))
        .map(definition -> definition.getId())
        .toList();
  }

  private Step step(Operation operation) {
    Act act = List.of(Act.ANSWER, favourite, anyAct()).get(random.nextInt(3));
    Step step = new Step(seed + "." + (100 + steps++), operation, act);
    log.add("%s %s %s, %s".formatted(step.name, operation.kinds(), operation.text(), act));
    return step;
  }

  private Act anyAct() {
    return Act.values()[random.nextInt(Act.values().length)];
  }

  private Object apply(Step step, Side side) {
    side.ids.begin(step.name);
    side.probe.prepare(step.act);
    Object result = step.operation.action().apply(side);
    covered.addAll(step.operation.kinds());
    return result;
  }

  /** The operations are drawn as the reference runs, since each depends on those before it. */
  private void compareTransaction(RandomOperations operations) {
    int length = random.nextInt(2, 5);
    Kind end = random.nextInt(3) == 0 ? Kind.ROLL_BACK : Kind.COMMIT;
    log.add("In one transaction, until " + end + ":");
    List<Step> drawn = new ArrayList<>();
    Date before = ClockUtil.getCurrentTime();
    compare(
        side -> {
          ClockUtil.setCurrentTime(before);
          List<Object> results = new ArrayList<>();
          Supplier<Object> transaction =
              () ->
                  side.transactions.execute(
                      status -> {
                        for (int i = 0; i < length; i++) {
                          if (side.equals(reference)) {
                            drawn.add(step(operations.next()));
                          }
                          results.add(i < drawn.size() ? apply(drawn.get(i), side) : "not drawn");
                        }
                        if (end == Kind.ROLL_BACK) {
                          status.setRollbackOnly();
                        }
                        covered.add(end);
                        return end;
                      });
          String outcome = outcome(transaction);
          return results + " " + outcome;
        });
  }

  private static String outcome(Supplier<Object> work) {
    try {
      return String.valueOf(work.get());
    } catch (RuntimeException | Probe.Runaway e) {
      return e.getClass().getName();
    }
  }

  private void compare(Function<Side, String> work) {
    String expected = work.apply(reference);
    log.add("    -> " + expected);
    String actual = work.apply(plugin);
    Tables tables = plugin.tables();
    List<String> faults = new ArrayList<>(plugin.leaks.take(tables));
    faults.addAll(
        differences(state(reference, expected, reference.tables()), state(plugin, actual, tables)));
    if (!faults.isEmpty()) {
      throw new AssertionError(
          "the last operation differs (- without, + with the plugin)\n"
              + String.join("\n", faults));
    }
    tables
        .rows
        .get("ACT_HI_ACTINST")
        .forEach(row -> covered.addAll(model.elementsOf(row.get("ACT_ID_"))));
  }

  private static List<String> state(Side side, String outcome, Tables tables) {
    List<String> lines = new ArrayList<>(List.of("result " + outcome));
    List<String> trace = side.probe.takeTrace();
    for (int i = 0; i < trace.size(); i++) {
      lines.add("trace " + i + " " + trace.get(i));
    }
    for (Map<String, String> execution : tables.rows.get("ACT_RU_EXECUTION")) {
      if (!execution.containsKey("PARENT_ID_")) {
        lines.add(
            "tree "
                + outcome(() -> tree(side.runtime().getActivityInstance(execution.get("ID_")))));
      }
    }
    lines.addAll(tables.lines());
    return lines;
  }

  private static String tree(ActivityInstance node) {
    return node.getId()
        + Stream.concat(
                Stream.of(node.getChildActivityInstances()).map(Comparison::tree),
                Stream.of(node.getChildTransitionInstances())
                    .map(step -> "at " + step.getActivityId()))
            .sorted()
            .toList();
  }

  private static List<String> differences(List<String> expected, List<String> actual) {
    Map<String, Integer> surplus = new LinkedHashMap<>();
    expected.forEach(line -> surplus.merge(line, -1, Integer::sum));
    actual.forEach(line -> surplus.merge(line, 1, Integer::sum));
    return surplus.entrySet().stream()
        .filter(line -> line.getValue() != 0)
        .map(line -> (line.getValue() < 0 ? "- " : "+ ") + line.getKey())
        .toList();
  }
}
