/** Combines the tasks' values over a composition: means, distributions and samples. */
@NullMarked
package org.qosbind.internal.evaluation;

import org.jspecify.annotations.NullMarked;
