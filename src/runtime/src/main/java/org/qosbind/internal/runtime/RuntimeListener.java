package org.qosbind.internal.runtime;

import java.util.List;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.routing.CallListener;

/** Hears what one node does. Called from many threads, which it must not keep waiting. */
public interface RuntimeListener extends CallListener {
  /** A definition's input changed, and this node made the next policy. */
  void replanned(DefinitionSource source);

  /** The solver ran once. */
  void solved(long nanos);

  /** A round of the sync thread has ended, with these definitions in memory. */
  void synced(List<LoadedDefinition> loaded);
}
