/** The command line. */
@NullMarked
package org.qosbind.internal.cli;

import org.jspecify.annotations.NullMarked;
