/** The planner against general solvers, and against itself. */
@NullMarked
package org.qosbind.benchmarks.solvers;

import org.jspecify.annotations.NullMarked;
