/** Reduces a flow graph, from any file format, to the parts of a composition. */
@NullMarked
package org.qosbind.internal.model.graph;

import org.jspecify.annotations.NullMarked;
