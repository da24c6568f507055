/** What people need to choose between policies: figures of single instances, and frontiers. */
@NullMarked
package org.qosbind.internal.decision;

import org.jspecify.annotations.NullMarked;
