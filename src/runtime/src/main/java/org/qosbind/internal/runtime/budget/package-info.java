/** Charges calls to budgets, and paces what is left over the period. */
@NullMarked
package org.qosbind.internal.runtime.budget;

import org.jspecify.annotations.NullMarked;
