/** Reads and plans a set of files, for the command line and the library. */
@NullMarked
package org.qosbind.internal.study;

import org.jspecify.annotations.NullMarked;
