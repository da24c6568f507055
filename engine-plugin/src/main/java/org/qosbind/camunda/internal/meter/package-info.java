/** Tells the runtime what whole instances do, and keeps its records in their variables. */
@NullMarked
package org.qosbind.camunda.internal.meter;

import org.jspecify.annotations.NullMarked;
