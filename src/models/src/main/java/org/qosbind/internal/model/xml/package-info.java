/** Reads XML files into a small tree, without fetching anything. */
@NullMarked
package org.qosbind.internal.model.xml;

import org.jspecify.annotations.NullMarked;
