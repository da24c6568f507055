/** Reads a deployed definition and the catalog. */
@NullMarked
package org.qosbind.internal.runtime.definition;

import org.jspecify.annotations.NullMarked;
