/** Spring Boot, Micrometer and Actuator. Nothing outside this package refers to them or to it. */
@NullMarked
package org.qosbind.camunda.internal.spring;

import org.jspecify.annotations.NullMarked;
