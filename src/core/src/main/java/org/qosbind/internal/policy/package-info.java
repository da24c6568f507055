/** What the planner answers. */
@NullMarked
package org.qosbind.internal.policy;

import org.jspecify.annotations.NullMarked;
