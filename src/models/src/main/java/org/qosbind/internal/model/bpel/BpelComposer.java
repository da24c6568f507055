package org.qosbind.internal.model.bpel;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.qosbind.internal.model.bpmn.Composed;
import org.qosbind.internal.model.bpmn.FlowNotes;
import org.qosbind.internal.model.graph.Parts;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;

/** Turns the activities of one process into a composition. For one use. */
final class BpelComposer {
  private final List<Activity> elements;
  private final FlowNotes notes;
  private final Odds odds;
  private final Links links;
  private final Parts parts = new Parts();
  private final Run nothing = Run.of(parts, Parts.NOTHING);

  /** Whether we are in a flow whose links cannot be followed, so that all of it runs in a row. */
  private boolean bounding;

  BpelComposer(List<Activity> elements, FlowNotes notes) {
    this.elements = elements;
    this.notes = notes;
    this.odds = new Odds(notes);
    this.links = new Links(elements, odds);
  }

  Composed compose() {
    Composition composition = parts.build(run(elements.get(0)).part());
    Set<String> reached = composition.visits().keySet();
    for (Activity element : elements) {
      boolean bound = element.is("invoke") && notes.boundTasks().contains(element.id);
      if (bound && !reached.contains(element.id)) {
        odds.warning(element, "no route reaches it, so it counts as not run.");
      }
    }
    return new Composed(composition, odds.remarks, List.of());
  }

  private Run run(Activity activity) {
    Run own =
        switch (activity.kind()) {
          case "flow" -> flow(activity);
          case "if", "switch", "pick" -> choice(activity);
          case "while", "repeatUntil" -> loop(activity);
          case "forEach" -> forEach(activity);
          default -> activity.isBasic() ? step(activity) : inRow(activity.body());
        };
    return activity.handlers().isEmpty() ? own : handled(activity, own);
  }

  private Run step(Activity activity) {
    Run step = Run.of(parts, notes.step(activity.id, parts));
    String ending =
        switch (activity.kind()) {
          case "exit", "terminate" -> Run.EXIT;
          case "rethrow" -> Run.RETHROW;
          case "throw" -> fault(activity);
          default -> Run.DONE;
        };
    // Where links are ignored, a throw that they guard must not cut anything off.
    return bounding ? step : step.endingAs(ending);
  }

  private Run inRow(List<Activity> activities) {
    return joined(activities, Run::then);
  }

  private Run joined(List<Activity> activities, BinaryOperator<Run> join) {
    List<Run> runs = new ArrayList<>();
    for (Activity activity : activities) {
      runs.add(run(activity));
    }
    // From the end, so that steps before a possible fault are not repeated for each ending.
    Run all = nothing;
    for (int i = runs.size() - 1; i >= 0; i--) {
      all = join.apply(runs.get(i), all);
    }
    return all;
  }

  private Run choice(Activity activity) {
    Odds.Choice choice = odds.choice(activity);
    List<Run> runs = new ArrayList<>();
    for (List<Activity> body : choice.bodies()) {
      runs.add(inRow(body));
    }
    return Run.oneOf(runs, choice.probabilities());
  }

  private Run loop(Activity loop) {
    Run body = inRow(loop.body());
    Odds.Repeats repeats = odds.repeats(loop);
    Run more = body.loop(loop.id, repeats.probability(), repeats.count());
    return loop.is("while") ? more : body.then(more);
  }

  private Run forEach(Activity forEach) {
    Run body = inRow(forEach.body());
    if (body.isNothing()) {
      return body;
    }
    int count = odds.instances(forEach);
    boolean parallel = forEach.value("parallel").equals("yes");
    if (count == 0 || !body.alwaysCompletes()) {
      return body.times(count, parallel ? Run::beside : Run::then);
    }
    return parallel
        ? Run.of(parts, parts.add(new Node.Copies(body.part(), count)))
        : body.loop(forEach.id, 1, count);
  }

  private Run flow(Activity flow) {
    if (links.declaredBy(flow).isEmpty() && !links.cross(flow)) {
      return joined(flow.body(), Run::beside);
    }
    if (bounding) {
      return inRow(flow.body());
    }
    LinkedFlow linked = new LinkedFlow(flow, links, odds);
    Optional<String> obstacle = linked.obstacle();
    if (obstacle.isEmpty()) {
      Map<Activity, Run> steps = new HashMap<>();
      for (Activity step : linked.steps()) {
        steps.put(step, run(step));
      }
      return linked.run(steps, nothing);
    }
    odds.warning(
        flow,
        obstacle.get()
            + ". The plan counts all its activities, one after the other, so the result is an"
            + " upper bound.");
    bounding = true;
    Run all = inRow(flow.body());
    bounding = false;
    return all;
  }

  /** A scope, an invoke or the process, with its handlers. */
  private Run handled(Activity scope, Run body) {
    Map<Activity, Run> catches = new HashMap<>();
    List<Run> outcomes = new ArrayList<>();
    List<Double> shares = new ArrayList<>();
    Run work = body;
    Run completion = nothing;
    for (Activity handler : scope.handlers()) {
      Run run = inRow(handler.body());
      double probability = odds.ofHandler(handler);
      switch (handler.kind()) {
        case "catch", "catchAll" -> {
          catches.put(handler, run);
          outcomes.add(run.renamed(Run.RETHROW, fault(handler)));
          shares.add(probability);
        }
        case "compensationHandler" -> completion = run.endingAs(Run.DONE).or(probability, nothing);
        case "terminationHandler" ->
            work = work.thenAnyway(run.endingAs(Run.DONE).or(probability, nothing));
        default -> work = work.thenAnyway(run.or(probability, nothing));
      }
    }
    double faults = shares.stream().mapToDouble(Double::doubleValue).sum();
    if (faults > 1 + Odds.TOLERANCE) {
      odds.wrongSum(scope, "fault handlers", faults, "Keep them within 100%.");
    }
    outcomes.add(completion);
    shares.add(Math.max(0, 1 - faults));
    Run unthrown = Run.oneOf(outcomes, shares);
    return work.onEnding(
        end ->
            end.equals(Run.DONE)
                ? unthrown
                : catcher(scope, end)
                    .map(catches::get)
                    .map(run -> run.renamed(Run.RETHROW, end))
                    .orElse(Run.ending(parts, end)));
  }

  private static Optional<Activity> catcher(Activity scope, String ending) {
    if (ending.equals(Run.EXIT)) {
      return Optional.empty();
    }
    List<Activity> handlers = scope.handlers();
    return handlers.stream()
        .filter(handler -> handler.is("catch") && fault(handler).equals(ending))
        .findFirst()
        .or(() -> handlers.stream().filter(handler -> handler.is("catchAll")).findFirst())
        .or(() -> handlers.stream().filter(h -> h.is("catch") && fault(h).isEmpty()).findFirst());
  }

  /** A fault's name without its prefix; "" where none is given. */
  private static String fault(Activity activity) {
    String name = activity.value("faultName");
    return name.substring(name.indexOf(':') + 1);
  }
}
