package org.qosbind.camunda.internal.access;

import java.util.Set;
import org.qosbind.internal.runtime.routing.Call;

/**
 * A call as one execution of a task sees it.
 *
 * @param inputs the names of the input parameters that read its choice, or {@link #ALL_INPUTS}
 */
public record Pick(Call call, Set<String> inputs) {
  public static final Set<String> ALL_INPUTS = Set.of("*");
}
