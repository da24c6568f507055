/** Searches for shares, under constraints on the long run. */
@NullMarked
package org.qosbind.internal.planning.shares;

import org.jspecify.annotations.NullMarked;
