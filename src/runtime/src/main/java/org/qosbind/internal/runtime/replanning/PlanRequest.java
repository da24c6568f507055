package org.qosbind.internal.runtime.replanning;

import java.util.List;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.budget.Paces;
import org.qosbind.internal.runtime.support.Digest;

/** All that one policy is planned from. Immutable, so it can pass to the solver thread. */
record PlanRequest(
    PlanningInput input, Paces paces, Adjustments adjustments, List<String> taskFingerprints) {
  /**
   * The same on all nodes that have read the same documents.
   *
   * @param paced the input's problem with its budgets' bounds
   */
  String fingerprint(Problem paced, double explorationShare) {
    Digest digest = new Digest().add(explorationShare).add(paced.goals().toString());
    paced.composition().nodes().forEach(node -> digest.add(node.toString()));
    Composition timed = paced.composition().timed();
    if (timed != null) {
      timed.nodes().forEach(node -> digest.add(node.toString()));
    }
    taskFingerprints.forEach(digest::add);
    return digest.finish();
  }
}
