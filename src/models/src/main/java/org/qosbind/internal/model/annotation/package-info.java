/** The {@code qos.} properties: their names, places and values. */
@NullMarked
package org.qosbind.internal.model.annotation;

import org.jspecify.annotations.NullMarked;
