package org.qosbind.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.bpmn.Composed;
import org.qosbind.internal.model.bpmn.FlowNotes;
import org.qosbind.internal.model.bpmn.Frequency;
import org.qosbind.internal.model.bpmn.Skeleton;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.problem.Problem;

/**
 * A process's problem, and what it takes to state it anew with counted frequencies.
 *
 * @param skeleton null where there is nothing to count
 */
record Plannable(Problem declared, List<Frequency> frequencies, @Nullable Skeleton skeleton) {

  static Plannable of(
      Problem declared, List<Frequency> frequencies, XmlElement process, FlowNotes notes) {
    Skeleton skeleton = frequencies.isEmpty() ? null : new Skeleton(process, notes);
    return new Plannable(declared, frequencies, skeleton);
  }

  /** The declared problem stands in for one that could not be planned. */
  Problem problem(Map<String, Double> settled) {
    Map<String, Double> usable = new HashMap<>(settled);
    usable.values().removeIf(value -> !(value >= 0 && value <= Integer.MAX_VALUE));
    usable.remove("");
    if (skeleton == null || usable.isEmpty()) {
      return declared;
    }
    Composed composed = skeleton.compose(usable);
    Problem counted = new Problem(composed.composition(), declared.tasks(), declared.goals());
    boolean sound = composed.errors().isEmpty() && Planner.objections(counted).isEmpty();
    return sound ? counted : declared;
  }
}
