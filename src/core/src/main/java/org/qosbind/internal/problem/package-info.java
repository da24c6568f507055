/** What the planner is asked: tasks, their candidates, and the goals of the process. */
@NullMarked
package org.qosbind.internal.problem;

import org.jspecify.annotations.NullMarked;
