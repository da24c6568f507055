package org.qosbind.camunda.internal.store;

import org.qosbind.camunda.CandidateState;
import org.qosbind.camunda.QosBind;

/** What the API says about a definition's task "a". */
final class Policies {
  private Policies() {}

  static double share(QosBind api, String definitionId, String candidate) {
    return api.policy(definitionId).orElseThrow().shares("a").getOrDefault(candidate, 0.0);
  }

  static long calls(QosBind api, String definitionId) {
    return api.candidates(definitionId, "a").stream().mapToLong(CandidateState::calls).sum();
  }
}
