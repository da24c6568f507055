/** Hooks into the engine: parsing, deployment, tasks, variables and history. */
@NullMarked
package org.qosbind.camunda.internal.engine;

import org.jspecify.annotations.NullMarked;
