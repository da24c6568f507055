/** The control flow of a process, reduced to Seq, AND, XOR and Loop. */
@NullMarked
package org.qosbind.internal.composition;

import org.jspecify.annotations.NullMarked;
