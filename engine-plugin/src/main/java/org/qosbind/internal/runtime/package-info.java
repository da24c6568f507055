/** x */
@NullMarked
package org.qosbind.internal.runtime;

import org.jspecify.annotations.NullMarked;
