package org.qosbind.internal.model.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.bpmn.Sketch.Flow;
import org.qosbind.internal.problem.Composition;

class RandomGraphsTest {
  private static final int GRAPHS = 40;
  private static final int INSTANCES = 1000;

  private final Random random = new Random(7);
  private Sketch sketch;
  private TokenGame game;
  private int names;

  @Test
  void anyGraphOfChoicesAndCyclesHasExactVisits() {
    for (int graph = 0; graph < GRAPHS; graph++) {
      begin("start t0");
      int size = 2 + random.nextInt(8);
      for (int i = 0; i < size; i++) {
        sketch.chain("t" + i + " xor" + i + " t" + (i + 1));
        for (int k = random.nextInt(3); k > 0; k--) {
          sketch.chain("xor" + i + " t" + random.nextInt(size + 1));
        }
      }
      assertVisits(play(), true);
    }
  }

  @Test
  void blocksAndCountedLoopsWithJumpsOutHaveExactVisitsAndRoutes() {
    for (int graph = 0; graph < GRAPHS; graph++) {
      begin("start first");
      sketch.chain(block("first", 4, List.of("end")) + " end");
      Composed composed = play();
      assertVisits(composed, true);
      assertThat(Shapes.longestRoute(composed.composition()))
          .isEqualTo(game.longestRoute("start", Map.of()));
    }
  }

  @Test
  void anyConcurrencyIsExactOrHasASafeBoundAndAWarning() {
    for (int graph = 0; graph < GRAPHS; graph++) {
      tangle(false);
      Composed composed = play();
      assertVisits(composed, composed.warnings().isEmpty());
      assertThat(Shapes.longestRoute(composed.composition()))
          .isGreaterThanOrEqualTo(game.longestPlayed);
    }
  }

  @Test
  void anyGraphWithAnyCountsGivesFiniteVisitsForAllItsTasks() {
    for (int graph = 0; graph < 10 * GRAPHS; graph++) {
      tangle(true);
      Composition composition = sketch.compose().composition();
      // A count of 1 cuts off the way back.
      if (!sketch.counts.containsValue(1)) {
        assertThat(composition.visits().keySet()).isEqualTo(sketch.tasks);
      }
      assertThat(composition.visits().values()).allMatch(Double::isFinite);
      ProcessModel model = sketch.model();
      if (model.errors().isEmpty()) {
        TimedFlowTest.assertSameVisitsWhenMeasured(model);
      }
    }
  }

  @Test
  void noArrangementOfGatewaysAndEventsIsAnError() {
    for (int graph = 0; graph < 4 * GRAPHS; graph++) {
      Composed composed = jumble(1).compose();
      assertThat(composed.errors()).isEmpty();
      assertThat(composed.composition().visits().values()).allMatch(Double::isFinite);
    }
  }

  /** Nodes of every kind in a row, with further flows between any two. */
  private Sketch jumble(int depth) {
    List<String> kinds = List.of("t", "t", "xor", "and", "incl", "incl");
    List<String> row = new ArrayList<>();
    for (int i = 2 + random.nextInt(7); i > 0; i--) {
      row.add(name(kinds.get(random.nextInt(kinds.size()))));
    }
    String thrower = name("end");
    row.add(thrower);
    Sketch jumble = Sketch.of(name("start") + " " + String.join(" ", row));
    String kind = List.of("error", "escalation", "terminate").get(random.nextInt(3));
    jumble.event(thrower, "endEvent", "", kind, "");
    for (int i = 0; i + 1 < row.size(); i++) {
      String from = row.get(i);
      for (int k = random.nextInt(3); k > 0; k--) {
        String via = name("t");
        String to = row.get(random.nextInt(random.nextInt(4) == 0 ? 0 : i + 1, row.size()));
        if (from.startsWith("t") && random.nextBoolean()) {
          String on =
              "attachedToRef='%s' cancelActivity='%s'".formatted(from, random.nextBoolean());
          jumble.chain(via + " " + to).event(via, "boundaryEvent", on, "escalation", "");
        } else {
          jumble.chain(from + " " + via + " " + to).conditions(from + "-" + via);
        }
      }
      if (depth > 0 && from.startsWith("t")) {
        jumble.subprocess(from, "", "", jumble(depth - 1));
      }
    }
    return jumble;
  }

  private void begin(String chain) {
    sketch = Sketch.of(chain);
    game = new TokenGame(sketch);
  }

  /** A row of gateways of both kinds, with further flows between any two. */
  private void tangle(boolean cyclic) {
    List<String> row = new ArrayList<>();
    for (int i = 3 + random.nextInt(6); i > 0; i--) {
      row.add(name(random.nextInt(cyclic ? 4 : 2) == 0 ? "and" : "xor"));
    }
    row.add("end");
    begin("start " + row.get(0));
    for (int i = 0; i + 1 < row.size(); i++) {
      sketch.chain(row.get(i) + " " + name("t") + " " + row.get(i + 1));
      for (int k = random.nextInt(3); k > 0; k--) {
        int to = random.nextInt(cyclic ? 0 : i + 1, row.size());
        String count = to <= i && random.nextBoolean() ? " n=" + random.nextInt(1, 5) : "";
        sketch.chain(row.get(i) + " " + name("t") + count + " " + row.get(to));
      }
    }
  }

  /** Adds a random block behind {@code from}, from which tokens may jump to the given nodes. */
  private String block(String from, int depth, List<String> jumps) {
    int kind = depth == 0 ? 0 : random.nextInt(1, 7);
    String last = name("t");
    switch (kind) {
      case 0 -> sketch.chain(from + " " + last);
      case 1 -> sketch.chain(block(block(from, depth - 1, jumps), depth - 1, jumps) + " " + last);
      case 2, 3 -> {
        String split = name(kind == 2 ? "xor" : "and");
        String join = kind == 2 ? last : name("and");
        sketch.chain(from + " " + split);
        for (int branch = 0; branch < 2; branch++) {
          sketch.chain(block(split, depth - 1, kind == 2 ? jumps : List.of()) + " " + join);
        }
        sketch.chain(kind == 2 ? last : join + " " + last);
      }
      case 4 -> {
        String choice = name("xor");
        sketch.chain(block(from, depth - 1, jumps) + " " + choice + " " + last);
        jumps.forEach(target -> sketch.chain(choice + " " + target));
      }
      default -> {
        String entry = name("t");
        String head = name("t");
        String choice = name("xor");
        List<String> further = new ArrayList<>(jumps);
        further.add(last);
        sketch.chain(from + " " + entry + " " + head);
        sketch.chain(block(head, depth - 1, further) + " " + choice + " " + last);
        sketch.chain(choice + " n=" + random.nextInt(1, 6) + " " + head);
        game.restarts.put(entry, choice + "-" + head);
      }
    }
    return last;
  }

  private String name(String kind) {
    return kind + "_" + names++;
  }

  /** Draws the probabilities, some of them 0, and plays the sketch. */
  private Composed play() {
    for (String node : sketch.flowsFrom.keySet().stream().sorted().toList()) {
      List<Flow> flows = sketch.flowsFrom.get(node);
      if (node.startsWith("xor")) {
        int[] weights = random.ints(flows.size(), 0, 4).toArray();
        weights[0] += 2;
        double total = Arrays.stream(weights).sum();
        for (int k = 0; k < weights.length; k++) {
          sketch.probabilities.put(flows.get(k).id(), weights[k] / total);
        }
      }
    }
    for (int i = 0; i < INSTANCES; i++) {
      game.play(random);
    }
    return sketch.compose();
  }

  private void assertVisits(Composed composed, boolean exact) {
    assertThat(composed.errors()).isEmpty();
    assertThat(composed.warnings().isEmpty()).isEqualTo(exact);
    Map<String, Double> visits = composed.composition().visits();
    for (String task : sketch.tasks) {
      double mean = game.sums.getOrDefault(task, 0.0) / INSTANCES;
      double variance = game.squares.getOrDefault(task, 0.0) / INSTANCES - mean * mean;
      // Five standard errors, and room for a task so rare that the sample missed it.
      double error = 5 * Math.sqrt(Math.max(0, variance) / INSTANCES) + 20.0 / INSTANCES;
      assertThat(exact ? visits.get(task) : Math.min(mean, visits.get(task)))
          .as(() -> task + " in " + sketch.flowsFrom.values())
          .isCloseTo(mean, within(error));
    }
  }
}
