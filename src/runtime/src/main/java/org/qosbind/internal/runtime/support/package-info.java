/** Settings, digests and logging that the whole runtime uses. */
@NullMarked
package org.qosbind.internal.runtime.support;

import org.jspecify.annotations.NullMarked;
