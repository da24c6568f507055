/** Figures for choosing between policies: distributions, frontiers and the exported program. */
@NullMarked
package org.qosbind.internal.report;

import org.jspecify.annotations.NullMarked;
