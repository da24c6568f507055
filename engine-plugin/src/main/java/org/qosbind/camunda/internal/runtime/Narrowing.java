package org.qosbind.camunda.internal.runtime;

import java.util.Set;

/**
 * What conditions and a group leave of a task's candidates, for one call.
 *
 * @param pinned whether the group is tied to the one that is allowed, whatever its limits
 */
public record Narrowing(Set<String> allowed, boolean pinned) {}
