/** From observations to the values that the next problem has. */
@NullMarked
package org.qosbind.internal.estimate;

import org.jspecify.annotations.NullMarked;
