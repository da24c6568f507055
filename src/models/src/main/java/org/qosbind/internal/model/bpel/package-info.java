/** Reads the control flow of WS-BPEL processes as compositions. */
@NullMarked
package org.qosbind.internal.model.bpel;

import org.jspecify.annotations.NullMarked;
