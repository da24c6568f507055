/** What instances teach the plan: the times of steps and queues, repeats, and corrections. */
@NullMarked
package org.qosbind.internal.runtime.feedback;

import org.jspecify.annotations.NullMarked;
