/** Finds the cheapest whole binding within linear limits. */
@NullMarked
package org.qosbind.internal.lp.knapsack;

import org.jspecify.annotations.NullMarked;
