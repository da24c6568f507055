/** Piecewise linear functions of the tasks' values. */
@NullMarked
package org.qosbind.internal.formula;

import org.jspecify.annotations.NullMarked;
