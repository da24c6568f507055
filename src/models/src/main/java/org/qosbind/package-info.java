/** Plans BPMN and WS-BPEL processes without an engine. Start at {@link org.qosbind.Models}. */
@NullMarked
package org.qosbind;

import org.jspecify.annotations.NullMarked;
