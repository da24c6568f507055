/** Solves the linear program by column generation. */
@NullMarked
package org.qosbind.internal.lp;

import org.jspecify.annotations.NullMarked;
