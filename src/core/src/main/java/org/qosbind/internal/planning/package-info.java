/** From a problem to its policy. */
@NullMarked
package org.qosbind.internal.planning;

import org.jspecify.annotations.NullMarked;
