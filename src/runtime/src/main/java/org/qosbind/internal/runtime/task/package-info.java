/** Links the candidates of a bound task to their providers, limits and budgets. */
@NullMarked
package org.qosbind.internal.runtime.task;

import org.jspecify.annotations.NullMarked;
