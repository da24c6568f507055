package org.qosbind.internal.model.bpmn;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import org.qosbind.internal.model.bpmn.Sketch.Flow;

/**
 * Plays a sketch token by token, sharing no code with the composer. Each task takes one unit of
 * time. Each flow out of a choice needs a probability.
 */
final class TokenGame {
  private record Token(Flow on, int time) {}

  /** The counted flow whose count starts anew at each node. */
  final Map<String, String> restarts = new HashMap<>();

  final Map<String, Double> sums = new HashMap<>();
  final Map<String, Double> squares = new HashMap<>();
  int longestPlayed;
  private final Sketch sketch;
  private final Map<List<Object>, Integer> longest = new HashMap<>();

  TokenGame(Sketch sketch) {
    this.sketch = sketch;
  }

  void play(Random random) {
    Map<String, Integer> calls = new HashMap<>();
    Map<String, Integer> taken = new HashMap<>();
    Map<Flow, Queue<Token>> waiting = new HashMap<>();
    Queue<Token> tokens = new PriorityQueue<>(Comparator.comparingInt(Token::time));
    tokens.add(new Token(sketch.flowsFrom.get("start").get(0), 0));
    while (!tokens.isEmpty()) {
      Token token = tokens.remove();
      String node = token.on().to();
      int time = token.time() + (sketch.tasks.contains(node) ? 1 : 0);
      longestPlayed = Math.max(longestPlayed, time);
      calls.merge(node, 1, Integer::sum);
      taken.remove(restarts.get(node));
      if (node.startsWith("and") && !joins(token, waiting)) {
        continue;
      }
      List<Flow> open = open(node, taken);
      for (Flow flow : node.startsWith("xor") ? List.of(draw(open, random)) : open) {
        taken.merge(flow.id(), 1, Integer::sum);
        tokens.add(new Token(flow, time));
      }
    }
    calls.forEach((node, n) -> sums.merge(node, (double) n, Double::sum));
    calls.forEach((node, n) -> squares.merge(node, (double) n * n, Double::sum));
  }

  /** The longest route from a node, by trying every state of the counters. */
  int longestRoute(String node, Map<String, Integer> before) {
    Map<String, Integer> taken = new HashMap<>(before);
    taken.remove(restarts.get(node));
    List<Object> state = List.of(node, taken);
    if (!longest.containsKey(state)) {
      int rest = 0;
      for (Flow flow : open(node, taken)) {
        Map<String, Integer> after = new HashMap<>(taken);
        if (sketch.counts.containsKey(flow.id())) {
          after.merge(flow.id(), 1, Integer::sum);
        }
        rest = Math.max(rest, longestRoute(flow.to(), after));
      }
      longest.put(state, rest + (sketch.tasks.contains(node) ? 1 : 0));
    }
    return longest.get(state);
  }

  private boolean joins(Token token, Map<Flow, Queue<Token>> waiting) {
    List<Flow> ways = sketch.flowsTo.get(token.on().to());
    ways.forEach(way -> waiting.computeIfAbsent(way, k -> new ArrayDeque<>()));
    waiting.get(token.on()).add(token);
    if (ways.stream().anyMatch(way -> waiting.get(way).isEmpty())) {
      return false;
    }
    ways.forEach(way -> waiting.get(way).remove());
    return true;
  }

  private List<Flow> open(String node, Map<String, Integer> taken) {
    List<Flow> open = new ArrayList<>(sketch.flowsFrom.getOrDefault(node, List.of()));
    open.removeIf(
        flow ->
            sketch.counts.containsKey(flow.id())
                && taken.getOrDefault(flow.id(), 0) + 1 >= sketch.counts.get(flow.id()));
    return open;
  }

  private Flow draw(List<Flow> flows, Random random) {
    double left = random.nextDouble() * flows.stream().mapToDouble(this::probability).sum();
    for (Flow flow : flows) {
      left -= probability(flow);
      if (left < 0) {
        return flow;
      }
    }
    return flows.get(0);
  }

  private double probability(Flow flow) {
    return sketch.probabilities.get(flow.id());
  }
}
