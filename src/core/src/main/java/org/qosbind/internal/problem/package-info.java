/** What the planner is asked: a composition of tasks, their candidates, and the goals. */
@NullMarked
package org.qosbind.internal.problem;

import org.jspecify.annotations.NullMarked;
