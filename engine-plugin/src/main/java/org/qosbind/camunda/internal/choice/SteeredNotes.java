package org.qosbind.camunda.internal.choice;

import java.util.List;
import java.util.Map;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.runtime.routing.InstanceNotes;

/** A steered instance takes its binding from its caller's, and keeps its groups to itself. */
record SteeredNotes(PolicyScope scope, InstanceNotes root, InstanceNotes own)
    implements InstanceNotes {
  @Override
  public String id() {
    return root.id();
  }

  @Override
  public Map<String, String> binding() {
    return root.binding();
  }

  @Override
  public void bind(Map<String, String> candidates) {
    root.bind(candidates);
  }

  @Override
  public List<Place> detours() {
    return root.detours();
  }

  @Override
  public void addDetour(Place place) {
    root.addDetour(place);
  }

  @Override
  public List<String> preferences(String group) {
    return own.preferences(scope.plain(group));
  }

  @Override
  public void prefer(String group, List<String> candidates) {
    own.prefer(scope.plain(group), candidates);
  }
}
