package org.qosbind.internal.runtime.routing;

import java.util.List;
import java.util.Set;

/**
 * What conditions and a group leave of a task's candidates, for one call.
 *
 * @param pinned whether the group is tied to the one that is allowed, whatever its limits
 * @param peers the group's other tasks, which will follow this choice
 */
record Narrowing(Set<String> allowed, boolean pinned, List<String> peers) {}
