/** Reads the control flow of a BPMN process as a composition. */
@NullMarked
package org.qosbind.internal.model.bpmn;

import org.jspecify.annotations.NullMarked;
