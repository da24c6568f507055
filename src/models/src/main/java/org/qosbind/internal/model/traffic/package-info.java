/** Estimates branch and loop frequencies from what engines count. */
@NullMarked
package org.qosbind.internal.model.traffic;

import org.jspecify.annotations.NullMarked;
