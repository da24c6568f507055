/** Reads the CSV file that lists the candidates of services. */
@NullMarked
package org.qosbind.internal.model.catalog;

import org.jspecify.annotations.NullMarked;
