/** Hooks into bound tasks, and into calls on the engine's own thread. */
@NullMarked
package org.qosbind.camunda.internal.call;

import org.jspecify.annotations.NullMarked;
