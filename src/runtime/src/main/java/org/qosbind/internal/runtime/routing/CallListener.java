package org.qosbind.internal.runtime.routing;

import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.runtime.definition.DefinitionSource;

/** Hears of one node's calls, on their threads, which it must not keep waiting. */
public interface CallListener {
  /** A call got its candidate, for a first attempt or a repeated one. */
  void picked(DefinitionSource source, long policyVersion, String taskId, String candidateId);

  void observed(DefinitionSource source, String taskId, String candidateId, Observation call);
}
