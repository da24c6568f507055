package org.qosbind.camunda.testkit;

import java.util.Random;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.delegate.JavaDelegate;

/** Seeded draws for conditions. As a delegate, it raises the error "fault" now and then. */
public final class Dice implements JavaDelegate {
  /** The share of the delegate's runs that fail. */
  public static final double FAULTS = 0.3;

  private final Random random;

  public Dice(long seed) {
    random = new Random(seed);
  }

  public boolean hit(double probability) {
    return random.nextDouble() < probability;
  }

  @Override
  public void execute(DelegateExecution execution) {
    if (hit(FAULTS)) {
      throw new BpmnError("fault");
    }
  }
}
