package org.qosbind.camunda.internal.runtime;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qosbind.internal.problem.Candidate;

/** Where one definition's policies come from. */
sealed interface PolicySource permits ModelPlanning, PolicySource.Unplannable {

  /** Each bound task's candidates, with their declared values. */
  Map<String, List<Candidate>> candidates();

  /** The policy to start with. Never throws. */
  PolicySnapshot first();

  /** The policy to follow {@code current}; empty if nothing has changed. Never throws. */
  Optional<PolicySnapshot> next(PolicySnapshot current);

  /** Checks and keeps new values for a candidate, for the next policy. */
  void update(String taskId, String candidateId, Map<String, Double> values);

  /** A deployed model that has mistakes: it is older than the plugin, or the catalog changed. */
  record Unplannable(
      String id, @Override Map<String, List<Candidate>> candidates, List<String> mistakes)
      implements PolicySource {

    @Override
    public PolicySnapshot first() {
      return PolicySnapshot.fallback(id, EvenSpread.over(candidates), mistakes);
    }

    @Override
    public Optional<PolicySnapshot> next(PolicySnapshot current) {
      return Optional.empty();
    }

    @Override
    public void update(String taskId, String candidateId, Map<String, Double> values) {
      throw new IllegalStateException(Messages.list(id + " cannot be planned", mistakes));
    }
  }
}
