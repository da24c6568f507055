/** Judges how a call ended, from what its code reported, threw or got as a response. */
@NullMarked
package org.qosbind.internal.runtime.outcome;

import org.jspecify.annotations.NullMarked;
