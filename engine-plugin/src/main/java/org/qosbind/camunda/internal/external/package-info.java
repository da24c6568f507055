/** Translates workers' fetches and reports. */
@NullMarked
package org.qosbind.camunda.internal.external;

import org.jspecify.annotations.NullMarked;
