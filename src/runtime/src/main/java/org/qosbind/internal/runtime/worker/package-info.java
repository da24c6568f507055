/** Follows the tasks that wait for workers, and tells from their reports how workers work. */
@NullMarked
package org.qosbind.internal.runtime.worker;

import org.jspecify.annotations.NullMarked;
