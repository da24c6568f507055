/** Documents that all nodes share, and this node's copies of them. */
@NullMarked
package org.qosbind.internal.runtime.store;

import org.jspecify.annotations.NullMarked;
