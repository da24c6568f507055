/** One call, from its pick to its observation. */
@NullMarked
package org.qosbind.internal.runtime.routing;

import org.jspecify.annotations.NullMarked;
