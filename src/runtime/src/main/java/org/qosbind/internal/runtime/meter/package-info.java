/** Measures single instances, across their transactions, and hands the results to the store. */
@NullMarked
package org.qosbind.internal.runtime.meter;

import org.jspecify.annotations.NullMarked;
