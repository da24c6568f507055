/** The server half of the Cockpit plugin. Not an API: its routes are. */
@NullMarked
package org.qosbind.cockpit.internal;

import org.jspecify.annotations.NullMarked;
