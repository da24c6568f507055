/**
 * What one node knows about its definitions, policies and selectors. Imports nothing of the engine.
 */
@NullMarked
package org.qosbind.camunda.internal.runtime;

import org.jspecify.annotations.NullMarked;
