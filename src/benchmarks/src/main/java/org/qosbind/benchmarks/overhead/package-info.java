/** What a pick, a running instance and an idle engine cost. */
@NullMarked
package org.qosbind.benchmarks.overhead;

import org.jspecify.annotations.NullMarked;
