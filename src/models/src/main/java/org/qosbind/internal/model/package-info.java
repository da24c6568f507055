/** From model files to planning problems. */
@NullMarked
package org.qosbind.internal.model;

import org.jspecify.annotations.NullMarked;
