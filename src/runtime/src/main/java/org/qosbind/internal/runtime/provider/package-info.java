/** What is known of each provider: estimates, ejection and use of its capacity. */
@NullMarked
package org.qosbind.internal.runtime.provider;

import org.jspecify.annotations.NullMarked;
