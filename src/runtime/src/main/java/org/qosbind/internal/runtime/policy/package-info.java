/** A definition's stored policy, and the counts that its next one depends on. */
@NullMarked
package org.qosbind.internal.runtime.policy;

import org.jspecify.annotations.NullMarked;
