/** What whole instances have taken and cost, and whether that keeps the constraints. */
@NullMarked
package org.qosbind.internal.runtime.realised;

import org.jspecify.annotations.NullMarked;
