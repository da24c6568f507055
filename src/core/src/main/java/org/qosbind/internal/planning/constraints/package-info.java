/** A problem in the form that all searches use, and the checks of their answers. */
@NullMarked
package org.qosbind.internal.planning.constraints;

import org.jspecify.annotations.NullMarked;
