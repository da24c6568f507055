/** Seeded workflows and tables, shared by all benchmarks. */
@NullMarked
package org.qosbind.benchmarks;

import org.jspecify.annotations.NullMarked;
