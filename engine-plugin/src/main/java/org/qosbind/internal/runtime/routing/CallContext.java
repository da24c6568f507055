package org.qosbind.internal.runtime.routing;

import java.util.List;
import java.util.Map;
import org.qosbind.internal.planning.PlanningInput.Place;

/**
 * The process instance that a choice is made for. It is used within one transaction, and is only
 * asked where the definition needs it, so other definitions pay nothing for it.
 */
public interface CallContext {
  /** The same in all branches and on all nodes. */
  String id();

  /** The candidate of each task; empty if the instance has no binding yet. */
  Map<String, String> binding();

  /** Adds tasks to the binding. */
  void bind(Map<String, String> candidates);

  /** Where calls have left the binding, oldest first. */
  List<Place> detours();

  /** Makes this the latest detour. */
  void addDetour(Place place);
}
