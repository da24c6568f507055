package org.qosbind.sample.cockpit;

import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.delegate.JavaDelegate;

/** A step that takes at least 50 ms. */
public final class SlowStep implements JavaDelegate {
  @Override
  public void execute(DelegateExecution execution) throws InterruptedException {
    Thread.sleep(50);
  }
}
