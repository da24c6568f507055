package org.qosbind.cockpit.internal;

import java.util.Set;
import org.camunda.bpm.cockpit.plugin.spi.impl.AbstractCockpitPlugin;

/** What Cockpit finds through the service loader. */
public final class QosBindCockpitPlugin extends AbstractCockpitPlugin {
  static final String ID = "qosbind";

  @Override
  public String getId() {
    return ID;
  }

  @Override
  public Set<Class<?>> getResourceClasses() {
    return Set.of(RootResource.class);
  }
}
