/** Shows the runtime the process instance that a pick is made for. */
@NullMarked
package org.qosbind.camunda.internal.choice;

import org.jspecify.annotations.NullMarked;
