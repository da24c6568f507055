package org.qosbind.internal.runtime.realised;

import java.util.List;

/**
 * Instances that have not ended, as a node last found them.
 *
 * @param sample each with its time so far, and with an availability of 0 if it has an incident
 * @param weight how many each stands for
 */
public record RunningInstances(List<Instance> sample, double weight) {
  public static final RunningInstances NONE = new RunningInstances(List.of(), 1);
}
