/** The tables in the engine's database, and the thread that keeps them in step with memory. */
@NullMarked
package org.qosbind.camunda.internal.store;

import org.jspecify.annotations.NullMarked;
