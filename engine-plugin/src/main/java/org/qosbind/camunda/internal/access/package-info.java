/** Reads and writes the engine's variables and definitions. */
@NullMarked
package org.qosbind.camunda.internal.access;

import org.jspecify.annotations.NullMarked;
