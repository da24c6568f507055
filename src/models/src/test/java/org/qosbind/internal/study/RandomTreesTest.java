package org.qosbind.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.study.Processes.first;
import static org.qosbind.internal.study.Processes.flow;
import static org.qosbind.internal.study.Processes.notes;
import static org.qosbind.internal.study.Processes.task;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;

/** A tree of processes has the optimum of the same model drawn as one process. */
class RandomTreesTest {
  private static final int PROCESSES = 4;
  private static final int MOST_TASKS = 14;
  private static final List<String> SCOPES = List.of("mean", "route", "always", "90%");

  private enum Kind {
    TASK,
    CALL,
    MULTI_INSTANCE,
    SEQUENCE,
    CHOICE,
    PARALLEL,
    LOOP
  }

  /** The {@code text} is a task's XML, or whether instances are sequential. */
  private record Block(Kind kind, String text, int callee, List<Block> children) {}

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("trees", 80));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void hasTheOptimumOfOneProcess(int seed) {
    List<Block> bodies = bodies(new Random(seed * 7919L));
    String scope = SCOPES.get(seed % SCOPES.size());
    String parallel = "parallel=" + (seed / SCOPES.size() % 2 == 0 ? "engine" : "overlap");
    String limit = "constraint.limit=" + scope + " responseTime <= ";
    double fastest = limited(asOne(bodies, notes("weight.responseTime=1", limit + 1e9, parallel)));
    double cheapest = limited(asOne(bodies, notes("weight.cost=1", limit + 1e9, parallel)));
    String goals =
        notes("weight.cost=1", limit + Math.ceil(0.6 * fastest + 0.4 * cheapest + 1), parallel);

    ProcessModel one = asOne(bodies, goals);
    ProcessModel tree =
        first(
            IntStream.range(0, PROCESSES)
                .mapToObj(p -> new Drawing(bodies, false).process(p, p == 0 ? goals : ""))
                .toArray(String[]::new));

    assertThat(tree.steered()).isNotEmpty();
    assertThat(tree.boundTasks()).hasSameSizeAs(one.boundTasks());
    assertThat(tree.warnings()).hasSameSizeAs(one.warnings());
    assertThat(solved(tree).utility()).isCloseTo(solved(one).utility(), within(1e-6));
    assertThat(solved(tree).expected().get("cost"))
        .isCloseTo(solved(one).expected().get("cost"), within(1e-6));
  }

  private static ProcessModel asOne(List<Block> bodies, String goals) {
    return first(new Drawing(bodies, true).process(0, goals));
  }

  private static double limited(ProcessModel model) {
    return solved(model).constraints().get(0).value();
  }

  private static Plan.Solved solved(ProcessModel model) {
    assertThat(model.errors()).isEmpty();
    return (Plan.Solved) Planner.plan(model.problem());
  }

  /** Each process calls only later ones, and the first calls one of them twice. */
  private static List<Block> bodies(Random random) {
    List<Block> bodies = new ArrayList<>();
    do {
      bodies.clear();
      for (int p = 0; p < PROCESSES; p++) {
        bodies.add(block(random, p, 2));
      }
      Block call = new Block(Kind.CALL, "", random.nextInt(1, PROCESSES), List.of());
      Kind around = random.nextBoolean() ? Kind.PARALLEL : Kind.SEQUENCE;
      Block twice = new Block(around, "", 0, List.of(call, call));
      bodies.set(0, new Block(Kind.SEQUENCE, "", 0, List.of(bodies.get(0), twice)));
    } while (tasks(bodies.get(0), bodies) > MOST_TASKS);
    return bodies;
  }

  private static int tasks(Block block, List<Block> bodies) {
    return switch (block.kind) {
      case TASK -> 1;
      case CALL, MULTI_INSTANCE -> tasks(bodies.get(block.callee), bodies);
      default -> block.children.stream().mapToInt(child -> tasks(child, bodies)).sum();
    };
  }

  private static Block block(Random random, int process, int depth) {
    Kind kind = Kind.values()[random.nextInt(depth == 0 ? 3 : Kind.values().length)];
    if (kind.compareTo(Kind.SEQUENCE) >= 0) {
      List<Block> children =
          IntStream.range(0, kind == Kind.LOOP ? 1 : 2)
              .mapToObj(i -> block(random, process, depth - 1))
              .toList();
      return new Block(kind, "", 0, children);
    }
    if (kind != Kind.TASK && process < PROCESSES - 1) {
      int callee = random.nextInt(process + 1, PROCESSES);
      return new Block(kind, String.valueOf(random.nextBoolean()), callee, List.of());
    }
    String xml =
        task(
            "cost=%d responseTime=%d".formatted(random.nextInt(1, 9), random.nextInt(100, 300)),
            "cost=%d responseTime=%d".formatted(random.nextInt(9, 30), random.nextInt(10, 100)));
    String external = random.nextBoolean() ? "id='#' c:type='external' c:topic='t'" : "id='#'";
    return new Block(Kind.TASK, xml.replace("id='#'", external), 0, List.of());
  }

  /** Writes one process, either with call activities or with their content in their place. */
  private static final class Drawing {
    private final List<Block> bodies;
    private final boolean inPlace;
    private final StringBuilder xml = new StringBuilder();
    private int ids;

    Drawing(List<Block> bodies, boolean inPlace) {
      this.bodies = bodies;
      this.inPlace = inPlace;
    }

    String process(int index, String goals) {
      scope(bodies.get(index));
      return "<process id='p" + index + "'>" + goals + xml + "</process>";
    }

    private void scope(Block body) {
      after(draw(body, add("<startEvent id='#'/>")), "<endEvent id='#'/>");
    }

    private String add(String element) {
      String id = "e" + ids++;
      xml.append(element.replace("#", id));
      return id;
    }

    private String after(String from, String element, String... notes) {
      String id = "e" + ids;
      xml.append(flow(from, id, notes));
      return add(element);
    }

    /** Returns the block's last element. */
    private String draw(Block block, String from) {
      String call = "<callActivity id='#' calledElement='p" + block.callee + "'>";
      return switch (block.kind) {
        case TASK -> after(from, block.text);
        case CALL ->
            inPlace ? draw(bodies.get(block.callee), from) : after(from, call + "</callActivity>");
        case MULTI_INSTANCE -> instances(block, from, call);
        case SEQUENCE -> draw(block.children.get(1), draw(block.children.get(0), from));
        case CHOICE -> branches(block, from, "<exclusiveGateway id='#'/>", "probability=0.3");
        case PARALLEL -> branches(block, from, "<parallelGateway id='#'/>");
        case LOOP -> {
          String entry = after(from, "<exclusiveGateway id='#'/>");
          String exit = after(draw(block.children.get(0), entry), "<exclusiveGateway id='#'/>");
          xml.append(flow(exit, entry, "probability=0.4", "loopCount=3"));
          yield after(exit, "<task id='#'/>");
        }
      };
    }

    private String instances(Block block, String from, String call) {
      String marker =
          "<multiInstanceLoopCharacteristics isSequential='%s'><loopCardinality>2</loopCardinality></multiInstanceLoopCharacteristics>"
              .formatted(block.text);
      if (!inPlace) {
        return after(from, call + marker + "</callActivity>");
      }
      String id = after(from, "<subProcess id='#'>" + marker);
      scope(bodies.get(block.callee));
      xml.append("</subProcess>");
      return id;
    }

    private String branches(Block block, String from, String gateway, String... onFirst) {
      String split = after(from, gateway);
      String one = draw(block.children.get(0), after(split, "<task id='#'/>", onFirst));
      String join = after(draw(block.children.get(1), split), gateway);
      xml.append(flow(one, join));
      return join;
    }
  }
}
