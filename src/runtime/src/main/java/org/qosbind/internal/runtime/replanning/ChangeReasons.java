package org.qosbind.internal.runtime.replanning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.budget.Budget;
import org.qosbind.internal.runtime.provider.ProviderRecord;
import org.qosbind.internal.runtime.support.Messages;
import org.qosbind.internal.runtime.task.BoundTask;

/** Tells people why a policy was planned again. */
final class ChangeReasons {
  private static final int MOST_REASONS = 4;

  private ChangeReasons() {}

  static String between(PlanningInput before, PlanningInput now, Map<String, BoundTask> tasks) {
    List<String> reasons = new ArrayList<>();
    now.ejected().stream()
        .filter(place -> !before.ejected().contains(place))
        .forEach(place -> reasons.add(name(place) + " was ejected"));
    before.ejected().stream()
        .filter(place -> !now.ejected().contains(place))
        .forEach(place -> reasons.add(name(place) + " was restored"));
    Map<String, Task> earlier = new HashMap<>();
    before.problem().tasks().forEach(task -> earlier.put(task.id(), task));
    for (Task task : now.problem().tasks()) {
      Task old = earlier.getOrDefault(task.id(), task);
      if (old.equals(task)) {
        continue;
      }
      if (!old.retries().equals(task.retries())) {
        reasons.add("the counted repeats of task " + Text.quote(task.id()) + " changed");
      }
      Map<String, Candidate> byId = new HashMap<>();
      old.candidates().forEach(candidate -> byId.put(candidate.id(), candidate));
      for (Candidate candidate : task.candidates()) {
        Candidate was = byId.getOrDefault(candidate.id(), candidate);
        BoundTask bound = Objects.requireNonNull(tasks.get(task.id()));
        List<ProviderRecord.Note> notes = bound.record(bound.slot(candidate.id())).notes();
        if ((was.maxShare() == 0) != (candidate.maxShare() == 0) && !notes.isEmpty()) {
          reasons.add(
              name(Place.of(task, candidate))
                  + (candidate.maxShare() == 0 ? " was drained" : " was restored")
                  + by(notes));
        }
        if (!was.qos().equals(candidate.qos())) {
          describe(
              bound, candidate, was.qos(), now.problem().goals(), task.retries().any(), reasons);
        } else if (!was.spread().equals(candidate.spread())) {
          reasons.add("the measured spread of " + name(Place.of(task, candidate)) + " changed");
        }
      }
    }
    Composition was = before.problem().composition();
    if (!was.nodes().equals(now.problem().composition().nodes())) {
      reasons.add(
          frequenciesOf(was).equals(frequenciesOf(now.problem().composition()))
              ? "the values of a called process changed"
              : "counted branch or loop frequencies changed");
    } else if (!was.equals(now.problem().composition())) {
      reasons.add("the measured time of other steps, queues or the engine changed");
    }
    if (CapacityRules.differ(before.problem(), now.problem())) {
      reasons.add("a capacity, or the demand for it, changed");
    }
    var cases = now.problem().goals().rules().eligibility();
    if (!before.problem().goals().rules().eligibility().equals(cases)) {
      reasons.add("candidates are eligible more or less often");
    }
    if (reasons.isEmpty()
        && !before.problem().goals().constraints().equals(now.problem().goals().constraints())) {
      boolean paced =
          now.problem().goals().constraints().stream()
              .filter(c -> !Budget.is(c))
              .toList()
              .equals(
                  before.problem().goals().constraints().stream()
                      .filter(c -> !Budget.is(c))
                      .toList());
      reasons.add(
          paced
              ? "a budget was paced by what is left of it"
              : "instances came to more or less than planned");
    }
    if (reasons.isEmpty() && !before.measured().equals(now.measured())) {
      reasons.add("other candidates are worth exploring");
    }
    return Messages.some(reasons, MOST_REASONS);
  }

  private static List<Node> frequenciesOf(Composition composition) {
    return composition.nodes().stream().filter(node -> !(node instanceof Node.Fixed)).toList();
  }

  private static void describe(
      BoundTask task, Candidate now, Qos was, Goals goals, boolean repeats, List<String> reasons) {
    BoundTask.Slot slot = task.slot(now.id());
    Stream<String> used =
        goals.attributes().stream()
            .filter(a -> goals.uses(a) || (repeats && a.equals(Attribute.AVAILABILITY)))
            .map(Attribute::name);
    for (String attribute : Stream.concat(used, Stream.of(Retries.FAILURE_TIME)).toList()) {
      double value = now.qos().get(attribute);
      if (Double.compare(value, was.get(attribute)) != 0) {
        String source = "declared";
        if (task.measured(slot).containsKey(attribute)) {
          source = "measured";
        } else if (Double.compare(value, slot.candidate().qos().get(attribute)) != 0) {
          source = "set through the API" + by(task.record(slot).notes());
        }
        reasons.add(
            "%s of %s went from %s to %s (%s)"
                .formatted(
                    attribute,
                    name(new Place(task.id, now.id())),
                    number(was.get(attribute)),
                    number(value),
                    source));
      }
    }
  }

  private static String by(List<ProviderRecord.Note> notes) {
    String user = notes.isEmpty() ? "" : notes.get(notes.size() - 1).user();
    return user.isEmpty() ? "" : " by " + Text.quote(user);
  }

  private static String name(Place place) {
    return Text.quote(place.candidate()) + " in task " + Text.quote(place.task());
  }

  private static String number(double value) {
    return Double.isNaN(value) ? "unknown" : Numbers.rounded(value, 5);
  }
}
