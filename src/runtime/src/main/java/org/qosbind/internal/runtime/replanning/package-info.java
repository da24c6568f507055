/** Keeps a definition's routing table in step with what has been measured. */
@NullMarked
package org.qosbind.internal.runtime.replanning;

import org.jspecify.annotations.NullMarked;
