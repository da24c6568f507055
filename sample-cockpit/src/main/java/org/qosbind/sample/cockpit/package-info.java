/** The order sample as a Spring Boot application with Cockpit. */
@NullMarked
package org.qosbind.sample.cockpit;

import org.jspecify.annotations.NullMarked;
