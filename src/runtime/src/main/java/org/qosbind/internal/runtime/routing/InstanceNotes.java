package org.qosbind.internal.runtime.routing;

import java.util.List;
import java.util.Map;
import org.qosbind.internal.planning.PlanningInput.Place;

/** What is stored with a process instance. It commits and ends with the instance. */
public interface InstanceNotes {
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

  /** The order in which a group takes its candidates while several branches run; may be empty. */
  List<String> preferences(String group);

  void prefer(String group, List<String> candidates);
}
