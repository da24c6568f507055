/** Wires the plugin into one engine, and implements the public API. */
@NullMarked
package org.qosbind.camunda.internal.setup;

import org.jspecify.annotations.NullMarked;
