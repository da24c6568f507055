package org.qosbind.internal.runtime;

import java.util.List;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.runtime.definition.DefinitionSource;

/** Hears what one node does. Called from many threads, which it must not keep waiting. */
public interface RuntimeListener {
  /** A call got its candidate, for a first attempt or a repeated one. */
  void picked(LoadedDefinition definition, String taskId, String candidateId);

  void observed(DefinitionSource source, String taskId, String candidateId, Observation call);

  /** A definition's situation changed, and this node made the next policy. */
  void replanned(DefinitionSource source);

  /** The solver ran once. */
  void solved(long nanos);

  /** A round of the background thread has ended, with these definitions in memory. */
  void synced(List<LoadedDefinition> loaded);
}
