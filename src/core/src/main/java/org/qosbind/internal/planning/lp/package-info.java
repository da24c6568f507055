/** The linear program, solved by column generation on ojAlgo. Knows no attribute or scope. */
@NullMarked
package org.qosbind.internal.planning.lp;

import org.jspecify.annotations.NullMarked;
