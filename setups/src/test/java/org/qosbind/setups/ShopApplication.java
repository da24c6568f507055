package org.qosbind.setups;

import java.util.Map;
import org.camunda.bpm.application.ProcessApplication;
import org.camunda.bpm.application.impl.JakartaServletProcessApplication;
import org.camunda.bpm.engine.impl.el.ReadOnlyMapELResolver;
import org.camunda.bpm.impl.juel.jakarta.el.ELResolver;

/** The WAR's process application. Its bean can be found only in its context. */
@ProcessApplication("shop")
public class ShopApplication extends JakartaServletProcessApplication {
  @Override
  protected ELResolver initProcessApplicationElResolver() {
    return new ReadOnlyMapELResolver(Map.of("shop", new Shop()));
  }
}
