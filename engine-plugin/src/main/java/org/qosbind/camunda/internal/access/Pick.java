package org.qosbind.camunda.internal.access;

import java.util.Set;
import org.qosbind.internal.runtime.routing.Choice;

/**
 * A choice as one execution of a task sees it.
 *
 * @param inputs the names of the input parameters that read the choice, or {@link #ALL_INPUTS}
 */
public record Pick(Choice choice, Set<String> inputs) {
  static final Set<String> ALL_INPUTS = Set.of("*");

  public boolean feeds(String input) {
    return inputs.contains(input) || inputs.equals(ALL_INPUTS);
  }
}
