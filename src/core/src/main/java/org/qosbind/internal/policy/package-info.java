/** What the planner answers, and the selector that follows its shares. */
@NullMarked
package org.qosbind.internal.policy;

import org.jspecify.annotations.NullMarked;
