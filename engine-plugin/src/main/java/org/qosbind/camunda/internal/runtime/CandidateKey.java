package org.qosbind.camunda.internal.runtime;

import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.problem.Candidate;

/** Who a candidate is beyond one task of one definition: equal keys share their values. */
sealed interface CandidateKey {

  /** A catalog candidate is the same in all tasks and processes of a tenant. */
  record Listed(String tenant, String service, String candidate) implements CandidateKey {}

  /** An inline candidate is the same in all versions of its process, while its endpoint stays. */
  record Inline(String tenant, String process, String task, String candidate, String endpoint)
      implements CandidateKey {}

  static CandidateKey of(String tenant, ProcessModel model, String task, Candidate candidate) {
    return model
        .service(task)
        .<CandidateKey>map(service -> new Listed(tenant, service, candidate.id()))
        .orElseGet(
            () -> new Inline(tenant, model.id(), task, candidate.id(), candidate.endpoint()));
  }
}
