package org.qosbind.internal.model.bpmn;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.qosbind.internal.model.graph.FlowGraph;
import org.qosbind.internal.model.graph.Parts;
import org.qosbind.internal.model.graph.Signal;
import org.qosbind.internal.model.graph.Vertex;
import org.qosbind.internal.model.graph.Vertex.Kind;

/**
 * Wires the events that can come while a part runs: an activity's boundary events, or a scope's
 * event subprocesses. Each is taken to come when the part ends, which is the latest that it can.
 */
final class Catchers {
  /** Keeps the graph small where a loop that throws is hardly ever left. */
  private static final int MOST_BRANCHES = 1000;

  /** An event, and the vertex at which its token starts. */
  record Event(String id, boolean interrupts, Vertex entry) {}

  private final GraphBuilder builder;
  private final FlowGraph graph;
  private final Parts parts;

  Catchers(GraphBuilder builder) {
    this.builder = builder;
    this.graph = builder.graph;
    this.parts = graph.parts;
  }

  /**
   * Runs the part after {@code from}, and returns the vertex at which it has ended normally.
   *
   * @param work whether users would count the part as a loop's body
   */
  Vertex run(Vertex from, String id, int part, boolean work, List<Event> events, Passage passage) {
    Set<String> caught = events.stream().map(Event::id).collect(Collectors.toSet());
    Vertex done =
        graph.addStep(id, parts.mute(part, s -> s.ends() || caught.contains(s.catcher())), work);
    graph.connect(from, done, "");
    Map<Signal, Double> thrown = new LinkedHashMap<>(parts.thrown(part));
    for (Event event : events) {
      if (!event.interrupts()) {
        done = builder.follow(done, event.id(), Kind.FORK);
        branchOff(done, event, thrown.getOrDefault(new Signal(event.id(), false), 0.0), passage);
      }
    }
    thrown.keySet().removeIf(signal -> !signal.ends());
    double rest = Math.max(1 - parts.ending(part), 0);
    Map<Signal, Double> escaping = new LinkedHashMap<>(thrown);
    escaping.keySet().removeIf(signal -> caught.contains(signal.catcher()));
    List<Event> interrupting = events.stream().filter(Event::interrupts).toList();
    if (!interrupting.isEmpty()) {
      Vertex choice = choice(done, id, passage);
      double passing = escaping.values().stream().mapToDouble(p -> p).sum();
      done = undisturbed(choice, id, rest + passing);
      for (Event event : interrupting) {
        connect(choice, event, thrown.getOrDefault(new Signal(event.id(), true), 0.0));
      }
    }
    return escaping.isEmpty() ? done : escape(done, id, escaping, rest);
  }

  /** Starts a token beside the main one, by default as often as the event is thrown. */
  private void branchOff(Vertex fork, Event event, double mean, Passage passage) {
    if (mean <= 1 || builder.notes.probabilities().containsKey(event.id())) {
      Vertex choice = choice(fork, event.id(), passage);
      undisturbed(choice, event.id(), Math.max(0, 1 - mean));
      connect(choice, event, mean);
      return;
    }
    int branches = (int) Math.min(Math.ceil(mean), MOST_BRANCHES);
    for (int i = 0; i < branches; i++) {
      Vertex taken = builder.maybe(fork, event.id(), Math.min(1, mean / branches));
      graph.connect(taken, event.entry(), "");
    }
  }

  /** What is caught further out ends the token here, and is thrown again. */
  private Vertex escape(Vertex from, String id, Map<Signal, Double> signals, double rest) {
    Vertex choice = builder.follow(from, id, Kind.INTERRUPTION);
    Vertex done = undisturbed(choice, id, rest);
    signals.forEach(
        (signal, p) ->
            graph.connectRare(choice, graph.addStep(id, parts.raise(signal), false), "", p));
    return done;
  }

  private Vertex choice(Vertex from, String id, Passage passage) {
    Vertex choice = builder.follow(from, id, Kind.INTERRUPTION);
    builder.passageOf.put(choice, passage);
    return choice;
  }

  private Vertex undisturbed(Vertex choice, String id, double weight) {
    Vertex next = graph.add(id, Kind.STEP);
    graph.connect(choice, next, "", weight);
    return next;
  }

  private void connect(Vertex choice, Event event, double weight) {
    graph.connectRare(choice, event.entry(), builder.withProbability(event.id()), weight);
  }
}
