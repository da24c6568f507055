/** Searches for mixes of whole bindings, under promises about single instances. */
@NullMarked
package org.qosbind.internal.planning.bindings;

import org.jspecify.annotations.NullMarked;
